const LENGTH_BYTES = 4;

/** JSON that also carries bigints and bytes, as Electron's IPC does: a length, the text, then the bytes. */
export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const attachments: Uint8Array[] = [];
  let attached = 0;
  const text = new TextEncoder().encode(
    JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
      // `value` has already been through a Buffer's toJSON.
      const original = this[key];
      if (typeof original === 'bigint') return { $bigint: String(original) };
      if (!(original instanceof Uint8Array)) return value;
      attachments.push(original);
      return { $bytes: [attached, (attached += original.length)] };
    }),
  );
  const bytes = new Uint8Array(LENGTH_BYTES + text.length + attached);
  new DataView(bytes.buffer).setUint32(0, text.length);
  let offset = LENGTH_BYTES;
  for (const part of [text, ...attachments]) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

export function decodeMessage(bytes: Uint8Array): unknown {
  const textEnd = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
  return JSON.parse(
    new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, textEnd)),
    (_key, value: { $bigint?: string; $bytes?: [number, number] } | null) => {
      if (value?.$bigint !== undefined) return BigInt(value.$bigint);
      return value?.$bytes ? bytes.subarray(textEnd + value.$bytes[0], textEnd + value.$bytes[1]) : value;
    },
  );
}
