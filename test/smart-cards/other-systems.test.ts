import { expect, onTestFinished, test, vi } from 'vitest';
import { present } from '#core/collections';
import { fromHex } from '#main/drivers/bytes';
import { openPcsc } from '#main/drivers/pcsc/driver';
import { loadPcsc, PcscError, type Pcsc } from '#main/drivers/pcsc/library';

// What Windows and macOS do, and what pcscd cannot be made to do at will. The codes are those of winerror.h and winscard.h.
vi.mock('#main/drivers/pcsc/library', async (original) => ({ ...(await original<object>()), loadPcsc: vi.fn() }));
const [EMPTY, PRESENT] = [0x10, 0x20];

async function reader() {
  const system = { state: PRESENT, contexts: 0, deadUpTo: 0, deadCode: 0, onTransmit: () => undefined as unknown };
  const pcsc: Pcsc = {
    establish: async () => ++system.contexts,
    release: async () => undefined,
    readers: async () => ['ACS ACR1252 0'],
    async status(context) {
      if (context <= system.deadUpTo) throw new PcscError(system.deadCode);
      return { state: system.state, atr: fromHex('3B8180018080') };
    },
    connect: async () => ({ handle: 1, protocol: 2 }),
    reset: async () => undefined,
    transmit: async () => (system.onTransmit(), fromHex('04782E21801D809000')),
    disconnect: async () => undefined,
  };
  vi.mocked(loadPcsc).mockResolvedValue(pcsc);
  const coupler = present((await openPcsc('ACS', {})).coupler);
  return { system, coupler, serial: () => coupler.withCard(async (card) => card.serial) };
}

test.each([
  ['ERROR_INVALID_HANDLE', 6],
  ['ERROR_BROKEN_PIPE', 109],
  ['SCARD_W_SECURITY_VIOLATION, as when pcscd dies', 0x8010006a],
  ['SCARD_E_SERVICE_STOPPED, as a signed number', 0x8010001e | 0],
])('a context that answers %s is replaced', async (_name, code) => {
  const { system, serial } = await reader();
  await serial();
  Object.assign(system, { deadUpTo: system.contexts, deadCode: code });
  expect(await serial()).toBe('04782E21801D80');
});

test('a refusal that comes again is the system’s', async () => {
  const { system, serial } = await reader();
  Object.assign(system, { deadUpTo: Infinity, deadCode: 0x8010006a });
  await expect(serial()).rejects.toThrow(/does not let this user/);
});

test.each([
  ['ERROR_BAD_COMMAND', 22],
  ['ERROR_GEN_FAILURE', 31],
  ['ERROR_OPERATION_ABORTED', 995],
  ['ERROR_IO_DEVICE', 1117],
])('%s during a command is the card’s trouble, and not the reader’s', async (_name, code) => {
  const { system, serial } = await reader();
  const failLeaving = (state: number) => () => {
    system.state = state;
    throw new PcscError(code);
  };
  system.onTransmit = failLeaving(PRESENT);
  await expect(serial()).rejects.toMatchObject({ kind: 'silent' });
  system.onTransmit = failLeaving(EMPTY);
  await expect(serial()).rejects.toMatchObject({ kind: 'gone' });
});

test('where cards are not counted, one may have been swapped while nobody looked', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const { system, coupler } = await reader();
  async function isSameAfter(ms: number) {
    const before = await coupler.presence();
    vi.advanceTimersByTime(ms);
    return before === (await coupler.presence());
  }
  expect([await isSameAfter(100), await isSameAfter(3000)]).toEqual([true, false]);
  system.state = 0x50000 | PRESENT;
  expect(await isSameAfter(3000)).toBe(true);
});
