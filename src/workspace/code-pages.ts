/*
 * Guesses the legacy code page of text that is not Unicode. A plan is mostly ASCII with a few other
 * words, too few for statistics over the whole file. So each language reads just those words, and
 * the one in which they look most ordinary wins.
 */

interface Language {
  encoding: string;
  /** A Latin alphabet's letters stand among ASCII ones; the others make words of their own. */
  script: 'latin' | 'alphabet' | 'wide';
  /** Letters that the language uses, and those among them that it uses most. */
  letters: RegExp;
  frequent?: RegExp;
}

const latin = (encoding: string, letters: string): Language => ({
  encoding,
  script: 'latin',
  letters: new RegExp(`[${letters}]`, 'iu'),
});
const cyrillic = (encoding: string): Language => ({
  encoding,
  script: 'alphabet',
  letters: /[а-яёіїєґ]/iu,
  frequent: /[оеаинтсрвл]/u,
});
const japanese = (encoding: string): Language => ({
  encoding,
  script: 'wide',
  letters: /[\u3041-\u30ff\u4e00-\u9fff]/u,
  frequent: /[\u3041-\u30ff日本語計画設定変更追加確認実装東京]/u,
});
const chinese = (encoding: string, frequent: string): Language => ({
  encoding,
  script: 'wide',
  letters: /[\u4e00-\u9fff]/u,
  frequent: new RegExp(
    `[的一是不了在有中人大上我要他用到作出就分成可主能下子面方后多定行法所得部度加文件修改使新和模式置接口功目保存${frequent}]`,
    'u',
  ),
});

/** In order of preference where two read equally well. */
const LANGUAGES: Language[] = [
  latin('windows-1252', 'àâæçéèêëîïôœùûü'),
  latin('windows-1252', 'äöüßé'),
  latin('windows-1252', 'áéíñóúü'),
  latin('windows-1252', 'áâãàçéêíóôõú'),
  latin('windows-1252', 'àèéìòù'),
  latin('windows-1252', 'åäöæøé'),
  latin('windows-1250', 'ąćęłńóśźż'),
  latin('windows-1250', 'áčďéěíňóřšťúůýž'),
  latin('windows-1250', 'áéíóöőúüű'),
  latin('windows-1254', 'çğıİöşü'),
  cyrillic('windows-1251'),
  cyrillic('koi8-r'),
  cyrillic('ibm866'),
  { encoding: 'windows-1253', script: 'alphabet', letters: /[ά-ώ]/iu, frequent: /[αοιετσνηυρ]/u },
  { encoding: 'windows-1255', script: 'alphabet', letters: /[א-ת]/u, frequent: /[יוהלארתמבש]/u },
  { encoding: 'windows-1256', script: 'alphabet', letters: /[ء-ي]/u, frequent: /[اليمونرتبة]/u },
  japanese('shift_jis'),
  japanese('euc-jp'),
  chinese('gbk', '这为个们来时对会发动数据计划实现测试户务请认证录码'),
  chinese('big5', '這為個們來時對會發動數據計劃畫實現測試戶務請認證錄碼'),
  {
    encoding: 'euc-kr',
    script: 'wide',
    letters: /[가-힣]/u,
    frequent: /[이다는의에을를하고가한지로기서사자정리인스시수합니계획추설데터용트그저장]/u,
  },
  latin('macintosh', 'áàâäçéèêëíîïñóôöúùûüß'),
];

const SAMPLE_BYTES = 16_384;
const PUNCTUATION = /[\u00a0«»°·×€£§©®±µ¿¡–—‘’‚“”„•…™№\u3000-\u303f\uff01-\uff5e]/u;
const ASCII_LETTER = /[a-z]/i;

export function guessCodePage(bytes: Uint8Array): string {
  const sample = linesBeyondAscii(bytes);
  let best = { encoding: 'windows-1252', score: -Infinity };
  for (const language of LANGUAGES) {
    const score = plausibility(decodeAs(language.encoding, sample), language);
    if (score > best.score) best = { encoding: language.encoding, score };
  }
  return best.encoding;
}

export function decodeAs(encoding: string, bytes: Uint8Array): string {
  // Without `stream`, some Node versions read windows-1252 as ISO 8859-1 and lose its quotes.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function linesBeyondAscii(bytes: Uint8Array): Uint8Array {
  const lines = Buffer.from(bytes)
    .toString('latin1')
    .split(/[\r\n]/)
    .filter((line) => /[\x80-\xff]/.test(line));
  return Buffer.from(lines.join('\n').slice(0, SAMPLE_BYTES), 'latin1');
}

/** The mean score of the characters beyond ASCII. An ordinary one scores about 1. */
function plausibility(text: string, language: Language): number {
  let total = 0;
  let count = 0;
  for (const { 0: character, index } of text.matchAll(/[^\0-\x7f]/g)) {
    total += scoreOf(character, text.charAt(index - 1), text.charAt(index + 1), language);
    count++;
  }
  return total / (count || 1);
}

function scoreOf(character: string, before: string, after: string, language: Language): number {
  if (PUNCTUATION.test(character)) {
    const splitsWord =
      /\p{L}/u.test(before) && /\p{L}/u.test(after) && !/[’–—…\u00a0\u3000-\uff5e]/.test(character);
    return splitsWord ? -0.5 : 1;
  }
  if (!language.letters.test(character)) {
    return language.script === 'latin' && /\p{Script=Latin}/u.test(character) ? 0.2 : -1;
  }
  if (/\p{Ll}/u.test(before) && /\p{Lu}/u.test(character)) return -0.5;

  const touchesAscii = ASCII_LETTER.test(before) || ASCII_LETTER.test(after);
  const isInRun = /[^\0-\x7f]/.test(before) || /[^\0-\x7f]/.test(after);
  if (language.script === 'latin') return touchesAscii ? 1 : isInRun ? 0.2 : 0.9;
  const ordinary = language.frequent?.test(character) ? 1.3 : 0.5;
  if (isInRun) return language.script === 'alphabet' && touchesAscii ? -0.5 : ordinary;
  return touchesAscii ? -0.5 : ordinary / 2;
}
