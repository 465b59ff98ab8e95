import { refuse } from '#core/failure';
import { serialText } from '#core/smart-cards/serials';
import { fromHex } from '#main/drivers/bytes';
import { DesfireChip } from '#main/drivers/desfire/simulator';
import { plainTag, type Field, type Tag } from '#main/drivers/field';

const USAGE =
  'Type blank, none, “card 2” for the second blank again, “serial” and one in hex, or “pull 30” to pull the card after 30 commands.';

/** Feeds a simulated reader with DESFire blanks. Gives the way to change its card by a typed line. */
export function stockField(field: Field): (line: string) => void {
  const blanks: Tag[] = [];
  function newBlank(): Tag {
    const blank = new DesfireChip();
    blanks.push(blank);
    return blank;
  }

  function tagFor(word: string | undefined, value: string): Tag | undefined {
    if (word === 'blank') return newBlank();
    if (word === 'card') return blanks[Number(value) - 1];
    const serial = word === 'serial' && serialText.safeParse(value).data;
    return serial ? plainTag(fromHex(serial)) : undefined;
  }

  field.feeder = newBlank;
  field.lay(newBlank());
  return (line) => {
    const [word, ...rest] = line.split(/\s+/);
    const value = rest.join('');
    if (word === 'pull' && /^\d+$/.test(value)) return void (field.pullAfter = Number(value) * 2);
    field.lay(word === 'none' ? null : (tagFor(word, value) ?? refuse(USAGE)));
    field.feeder = null;
  };
}
