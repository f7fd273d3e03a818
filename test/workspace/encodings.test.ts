import assert from 'node:assert/strict';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { decode } from '../../src/workspace/decode';
import { read } from './folders';

const source = (words) => `// ${words}\nfunction total(items) {\n  return items.length;\n}\n`;

const PHRASES = {
  windows1252: [
    ...['café', 'Größe ändern', 'configuração', 'CONFIGURAÇÃO', 'don’t', '“quoted” – and so on…', '© 2020 Müller'],
    ...['20 °C ± 5 µs', '5 €', '¿Qué año?', 'déjà créé à l’été', 'Århus på ø', 'naïve résumé', '£5', 'a\u00a0b'],
  ],
  shiftjis: ['合計を計算する', '日本語', 'テスト', '設定', 'ﾃﾞｰﾀ読込', '表示ソフト', 'ユーザーIDを取得', 'の'],
  gbk: ['计算总数', '中文', '测试', '获取用户ID', '你好，世界', '返回list的长度', '目录', '状态', '系统', '設定檔案'],
};

describe('decoding', () => {
  for (const [encoding, phrases] of Object.entries(PHRASES)) {
    it(`detects ${encoding} from one short comment, also far down a file`, () => {
      for (const text of phrases.flatMap((words) => [source(words), 'let a;\n'.repeat(3000) + source(words)])) {
        assert.equal(decode(iconv.encode(text, encoding)), text);
      }
    });

    it(`does not take a long text in ${encoding} for another`, () => {
      const text = phrases.map(source).join('').repeat(20);
      assert.equal(decode(iconv.encode(text, encoding)), text);
    });
  }

  it('detects other code pages from a few sentences', () => {
    for (const [encoding, words] of [
      ['windows1251', 'Эта функция возвращает количество элементов в списке и ничего не меняет, если список пуст.'],
      [
        'euckr',
        '이 함수는 목록에 있는 항목의 수를 반환하고 목록이 비어 있으면 아무것도 하지 않는다. 그리고 다시 시도한다.',
      ],
    ]) {
      assert.equal(decode(iconv.encode(source(words), encoding)), source(words));
    }
  });

  it('gives the same text for every Unicode form and line end', () => {
    const texts = [
      source('plain'),
      source('😀 é 日本語'),
      'a=1',
      '这是第一行中文文本\n这是第二行',
      'Привет, мир\nещё строка\n',
    ];
    for (const text of texts) {
      for (const end of ['\n', '\r\n', '\r']) {
        const saved = text.replaceAll('\n', end);
        for (const encoding of ['utf8', 'utf16le', 'utf16be']) {
          for (const addBOM of [true, false]) assert.equal(decode(iconv.encode(saved, encoding, { addBOM })), text);
        }
        assert.equal(decode(iconv.encode(saved, 'utf32le', { addBOM: true })), text);
      }
    }
  });

  it('leaves short UTF-8 alone, though it may be valid GBK too', () => {
    for (const words of ['λ', 'αβ²', '±°', 'да', 'өз', 'שלום', 'ʃə', '«é»', 'пʼять', 'ƒ']) {
      assert.equal(decode(Buffer.from(source(words))), source(words));
    }
  });

  it('keeps UTF-8 that has one damaged byte', () => {
    const text = source('Größe ändern, 日本語');
    assert.equal(decode(Buffer.concat([Buffer.from(text), Buffer.from([0xff])])), `${text}\ufffd`);
  });

  it("honours files.encoding, by the editor's names", async () => {
    for (const [encoding, words] of [
      ['windows1250', 'żółć'],
      ['iso88592', 'čaj'],
      ['koi8r', 'да'],
      ['cp866', 'да'],
      ['cp437', 'é'],
      ['macroman', 'é'],
      ['cp950', '中文'],
      ['big5hkscs', '中文'],
      ['eucjp', '設定'],
      ['euckr', '한글'],
      ['gb18030', '😀'],
    ]) {
      const reading = await read('a.js', iconv.encode(source(words), encoding), { encoding });
      assert.equal(reading.document.text, source(words), encoding);
    }
  });

  it('sets files.encoding aside where the bytes contradict it', () => {
    const text = source('café');
    assert.equal(decode(Buffer.from(text), 'windows1252'), text);
    for (const setting of ['utf8', 'utf8bom', 'utf16le', 'shiftjis', 'no such encoding']) {
      assert.equal(decode(iconv.encode(text, 'windows1252'), setting), text);
    }
  });

  it('honours an encoding that the file declares', () => {
    for (const line of [
      '# -*- coding: koi8-r -*-',
      '<?xml version="1.0" encoding="KOI8-R"?>',
      '<meta charset="koi8-r">',
    ]) {
      assert.equal(decode(iconv.encode(`${line}\nда`, 'koi8r')), `${line}\nда`);
    }
  });

  it('does not take an argument in code for a declaration', () => {
    const text = 'open(name, encoding="latin-1")  # 读取文件\n';
    assert.equal(decode(iconv.encode(text, 'gbk')), text);
  });

  it('takes neither random bytes nor tables of numbers for text', () => {
    const noise = fc.uint8Array({ minLength: 500, maxLength: 2000 });
    fc.assert(
      fc.property(noise, (bytes) => decode(Buffer.from(bytes)) === undefined),
      { seed: 6 },
    );
    assert.equal(decode(Buffer.from(Uint16Array.from({ length: 500 }, (_, n) => n).buffer)), undefined);
    assert.equal(decode(Buffer.alloc(100)), undefined);
  });

  it('reads an empty file, and skips one over the limit', async () => {
    assert.deepEqual(await read('a.txt', ''), { outcome: 'read', document: { text: '' } });
    assert.match((await read('a.txt', Buffer.alloc(10 * 2 ** 20 + 1, 'a'))).reason, /too large.*10 MB/);
  });
});
