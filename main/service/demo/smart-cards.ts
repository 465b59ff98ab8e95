import { present } from '#core/collections';
import { DEMO_PASSPHRASE } from '#core/smart-cards/keys';
import { fromHex } from '#main/drivers/bytes';
import { DesfireChip } from '#main/drivers/desfire/simulator';
import { plainTag } from '#main/drivers/field';
import { SIMULATED_PORT } from '../desk/demo-tray.ts';
import type { Service } from '../service.ts';

/** An invented site with its own keys, a DESFire batch of which two cards are made, and a simulated PN532. */
export async function addSmartCardDemo(service: Service): Promise<void> {
  const tray = present(service.station.tray);
  const { id: siteId } = await service.call('sites.save', { name: 'Data Centre', region: 'Hill Park' });
  const { uid } = await service.call('keys.create', { siteId, passphrase: DEMO_PASSPHRASE });
  const file = await service.call('keys.backUp', { keySet: uid });
  await service.call('keys.import', { siteId, file, passphrase: DEMO_PASSPHRASE });
  const { batch } = await service.call('batches.allocate', {
    siteId,
    format: 'H10301',
    facility: 233n,
    newCode: true,
    count: 20,
    technology: 'desfire',
    name: 'Smart cards',
  });
  await service.call('devices.connect', { settings: { kind: 'pn532', port: SIMULATED_PORT }, alongside: true });

  tray.smartBlank = () => new DesfireChip();
  const cards = [new DesfireChip(), new DesfireChip()];
  tray.keep(plainTag(fromHex('08A3F10C')), 'A phone');
  tray.keep(new DesfireChip(cards[0]?.serial), 'An imitation of 233:1');
  for (const [index, card] of cards.entries()) {
    tray.antenna.field.lay(card);
    await service.call('programming.write', { batchId: batch.id });
    tray.keep(card, `233:${index + 1}, a DESFire card`);
  }
  tray.lay(null, false);
}
