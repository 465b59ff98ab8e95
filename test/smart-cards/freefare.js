// Reads a file as a door would, with libfreefare and libnfc doing all the work: APPLICATION FILE KEY_NUMBER KEY LENGTH.
import koffi from 'koffi';

const [aid, file, keyNumber, key, length] = process.argv.slice(2);
const [nfc, freefare] = [koffi.load('libnfc.so.6'), koffi.load('libfreefare.so.0')];
const desfire = (signature, ...values) => {
  const result = freefare.func(signature.replace(/(\w+)\(/, 'mifare_desfire_$1('))(...values);
  if (result === null || (typeof result === 'number' && result < 0)) throw new Error(`${signature} failed`);
  return result;
};

const context = [null];
nfc.func('void nfc_init(_Out_ void **)')(context);
const device = nfc.func('void *nfc_open(void *, void *)')(context[0], null);
const tag = koffi.decode(freefare.func('void *freefare_get_tags(void *)')(device), 'void *');
desfire('int connect(void *)', tag);
desfire('int select_application(void *, void *)', tag, desfire('void *aid_new(uint32_t)', parseInt(aid, 16)));
desfire(
  'int authenticate_aes(void *, uint8_t, void *)',
  tag,
  Number(keyNumber),
  desfire('void *aes_key_new(void *)', Buffer.from(key, 'hex')),
);
const content = Buffer.alloc(512);
const read = desfire(
  'long read_data(void *, uint8_t, long, size_t, void *)',
  tag,
  Number(file),
  0,
  Number(length),
  content,
);
console.log(content.toString('hex', 0, read).toUpperCase());
