// Reads the sheets and forms that src/columns/ has packed.

import { Rows } from "./rows.js";

/** @import { Forms, Row, Sheet } from "./data.js" */

const KINDS = ["record", "instruction", "entry", "carried", "error", "warning", "node", "heading"];
const [INSTRUCTION, CARRIED] = [KINDS.indexOf("instruction"), KINDS.indexOf("carried")];

/** The codes of the least digit that ends a number, and of the least that does not. */
const [LAST_DIGIT, EARLIER_DIGIT] = [48, 94];

/** What has been read of each `Forms`: its numbers, and where in `words` each text starts.
 * @type {WeakMap<Forms, {fields: Int32Array, texts: Int32Array}>} */
const indexes = new WeakMap();

/** @param {Sheet | null | undefined} sheet @param {Forms} forms */
export function unpack(sheet, forms, withCarried = true) {
  if (!sheet) return Rows.of([]);
  const { fields, texts } = indexes.get(forms) ?? indexOf(forms);
  const numbers = readDigits(sheet.rows, 4 * sheet.length);
  const [starts, ends, places, addresses] = [0, 0, 0, 0].map(() => new Int32Array(sheet.length));
  let [length, instructions, start] = [0, 0, 0];
  for (let place = 0; place < numbers.length; place += 4) {
    const kind = fields[6 * numbers[place + 3]];
    start += numbers[place];
    if (kind === CARRIED && !withCarried) continue;
    if (kind === INSTRUCTION) addresses[length] = sheet.addresses[instructions++];
    starts[length] = start;
    ends[length] = start + numbers[place + 1];
    places[length++] = place;
  }

  /** @param {number} index @returns {Row} */
  const rowAt = (index) => {
    const form = numbers[places[index] + 3];
    const [field, note] = [6 * form, texts[form] + fields[6 * form + 2]];
    return {
      start: starts[index],
      end: ends[index],
      depth: numbers[places[index] + 2],
      kind: KINDS[fields[field]],
      text: forms.words.slice(texts[form], note),
      meaning: forms.meanings[fields[field + 1]],
      note: forms.words.slice(note, texts[form + 1]),
      declared: fields[field + 4] < 0 ? null : [fields[field + 4], fields[field + 5]],
      address: fields[field] === INSTRUCTION ? addresses[index] : undefined,
    };
  };
  return new Rows(starts.subarray(0, length), ends.subarray(0, length), rowAt);
}

/** @param {Forms} forms */
function indexOf(forms) {
  const fields = readDigits(forms.fields, 6 * forms.length);
  const texts = new Int32Array(forms.length + 1);
  for (let form = 0; form < forms.length; form++) {
    texts[form + 1] = texts[form] + fields[6 * form + 2] + fields[6 * form + 3];
  }
  indexes.set(forms, { fields, texts });
  return { fields, texts };
}

/** @param {string} digits @param {number} count */
function readDigits(digits, count) {
  const numbers = new Int32Array(count);
  for (let at = 0, read = 0, folded = 0, shift = 0; at < digits.length; at++) {
    const code = digits.charCodeAt(at);
    const isLast = code < EARLIER_DIGIT;
    folded |= (code - (isLast ? LAST_DIGIT : EARLIER_DIGIT)) << shift;
    shift += 5;
    if (!isLast) continue;
    numbers[read++] = (folded >>> 1) ^ -(folded & 1);
    folded = shift = 0;
  }
  return numbers;
}
