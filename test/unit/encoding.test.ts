import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { decodeText } from '../../src/workspace/encoding';

const plan = (words) =>
  `# Plan\n\n1. Store the tokens in a cookie.\n2. ${words}\n3. Add tests for \`login()\`.\n`;
const TEXT = plan('Größe — 漢字 🙂');

it.each(['utf8', 'utf16le', 'utf16be', 'utf32le', 'utf32be'])(
  'reads %s with a byte-order mark',
  (encoding) => {
    expect(decodeText(iconv.encode(TEXT, encoding, { addBOM: true }))).toMatchObject({
      text: TEXT,
      guessed: false,
    });
  },
);

it.each([
  ['utf-16le', TEXT],
  ['utf-16be', TEXT],
  ['utf-16le', 'Это план из одних русских слов\n'],
  ['windows-1252', plan('Don’t use “smart” quotes — they cost €5…')],
  ['windows-1252', plan('Vérifier la sécurité à côté du café.')],
  ['windows-1252', plan('Größe prüfen und Änderungen übernehmen.')],
  ['windows-1252', plan('¿Añadir la configuración?')],
  ['windows-1252', plan('naïve café')],
  ['windows-1252', plan('Zoë, Søren and José pay £5 at 20 °C')],
  ['windows-1252', plan('Não há configuração.')],
  ['windows-1250', plan('Sprawdź hasło użytkownika i zażądaj więcej.')],
  ['windows-1250', plan('Přidat ověření uživatele a změnit heslo.')],
  ['windows-1254', plan('Kullanıcı şifresini değiştir.')],
  ['windows-1251', plan('Добавить проверку пароля.')],
  ['koi8-r', plan('Добавить проверку пароля.')],
  ['ibm866', plan('Добавить проверку пароля.')],
  ['windows-1253', plan('Προσθήκη ελέγχου για τον κωδικό.')],
  ['windows-1255', plan('הוסף בדיקה של הסיסמה.')],
  ['windows-1256', plan('أضف التحقق من كلمة المرور.')],
  ['shift_jis', plan('パスワードの確認を追加する。')],
  ['euc-jp', plan('パスワードの確認を追加する。')],
  ['gbk', plan('为用户添加密码验证。')],
  ['big5', plan('為使用者新增密碼驗證。')],
  ['euc-kr', plan('사용자 비밀번호 확인을 추가합니다.')],
  ['macintosh', plan('Vérifier la sécurité à côté du café.')],
])('guesses %s (%#), and says that it guessed', (encoding, text) => {
  expect(decodeText(iconv.encode(text, encoding))).toEqual({ text, encoding, guessed: true });
});

it('keeps UTF-8 that has one bad byte', () => {
  expect(decodeText(Buffer.concat([Buffer.from(TEXT), Buffer.from([0xe2])])).text).toBe(
    `${TEXT}\ufffd`,
  );
});

it.each([
  ['a PNG', Buffer.from('89504e470d0a1a0a0000000d49484452000000010000000108060000', 'hex')],
  ['zeros', Buffer.alloc(100)],
  ['16-bit numbers', Buffer.from(Uint16Array.from({ length: 40 }, (_, index) => index + 1).buffer)],
  ['text with a NUL', Buffer.from(`${plan('a')}\0`)],
])('takes %s for binary', (_name, bytes) => expect(decodeText(bytes)).toBeUndefined());
