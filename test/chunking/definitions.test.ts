import assert from 'node:assert/strict';
import { chunk, outlineOf } from './chunk';

/** By file: what is read, a text, and the definitions that it must yield. */
const CASES = {
  'a.sql': [
    [
      'a quote after a backslash',
      "INSERT INTO t VALUES ('it\\'s','C:\\\\');\nCREATE TABLE a (b text DEFAULT '5\\'');\nCREATE TABLE c (d int);",
      'type a 2-2, type c 3-3',
    ],
    [
      'a standard string that ends in a backslash',
      "INSERT INTO `t` VALUES ('C:\\');\nCREATE TABLE a (b text DEFAULT 'c');\nSELECT '\\', E'it\\'s';\nCREATE TABLE d (e int);",
      'type a 2-2, type d 4-4',
    ],
    [
      'a quote within other quotes',
      'SELECT "it\'s";\nCREATE TABLE a (`b\'s` int, c text DEFAULT "\\"it\'s");\nCREATE TABLE d (e int);',
      'type a 2-2, type d 3-3',
    ],
    [
      'comments after #',
      "# it's first\nCREATE TABLE a (\n  b int # the user's\n);\n#isn't last\nCREATE TABLE c (d int);",
      'type a 1-4, type c 5-6',
    ],
    [
      'a # that starts no comment',
      "CREATE TABLE #t (a int); CREATE VIEW b AS SELECT c #> '{d}', 1 # 2;\n  CREATE TABLE e (f int);",
      'type b 1-1, type e 2-2',
    ],
    ...['$$', '//', ';;', '|'].map((end) => [
      `DELIMITER ${end}`,
      `DELIMITER ${end}\nCREATE PROCEDURE a() BEGIN\nSELECT 1;\nEND${end}\nCREATE PROCEDURE b() BEGIN END ${end}\n  CREATE PROCEDURE c() BEGIN END${end}\nDELIMITER ;\nCREATE TABLE d (e int);`,
      'function a 2-4, function b 5-5, function c 6-6, type d 8-8',
    ]),
    [
      'the DELIMITER of a COPY',
      "COPY t FROM 'a'\nDELIMITER ',';\nCREATE FUNCTION b() AS $$\nCREATE TABLE c (d int);\n$$;",
      'function b 3-5',
    ],
    [
      'a DEFINER',
      "CREATE DEFINER=`root`@`localhost` PROCEDURE p() SELECT 1;\nCREATE OR REPLACE ALGORITHM=MERGE DEFINER = 'a'@'%' SQL SECURITY DEFINER VIEW v AS SELECT 1;",
      'function p 1-1, type v 2-2',
    ],
  ],
  Dockerfile: [
    [
      'comments and blank lines within an instruction',
      'ARG A=1 \\\n  # Why.\n\n  B\nRUN a \\\n# Why.\n  env C=1 b',
      'variable A 1-4, variable B 1-4',
    ],
    [
      'heredocs',
      'FROM a AS b\nRUN <<EOF cat - <<-"END"\nfrom c import d as e\nEOF\nENV F=1\n\tEND\nRUN echo "g <<h" $((1 << 2))\nARG I',
      'module b 1-8, variable I 8-8',
    ],
    [
      'several variables',
      'ENV A=1 B="c D=\\" E=2" F=g\\ H=3\nENV I j K=4\nARG L=<%= m %>',
      'variable A 1-1, variable B 1-1, variable F 1-1, variable I 2-2, variable L 3-3',
    ],
  ],
  Makefile: [
    [
      'macros with a prefix, and nested ones',
      'export define A\n  define B\n  endef\nc: d\nendef\noverride define E =\nendef',
      'macro A 1-5, macro E 6-7',
    ],
    [
      'several targets',
      'a $(B) %.o \\\n  c: d\n$(info not a target: e)\nvpath %.c f:g',
      'function a 1-2, function c 1-2',
    ],
    [
      'indented variables',
      'ifdef A\n  B = 1\nelse\n\tC := 2\n\tD ?= 3\nendif',
      'variable B 2-2, variable C 4-4, variable D 5-5',
    ],
    [
      'gaps in a recipe',
      'a:\n\tb\n\n# Why.\nifdef C\n\tD=1 e\nendif\n\tf\n\n# Next.\n%.o: %.c\n\n\tG=1 h\nI = 1',
      'function a 1-8, variable I 14-14',
    ],
  ],
  'a.ts': [
    [
      'destructuring',
      'export const { a, b: c, d = e, f: [g = h], ...i } = make();\nlet [j] = k.l;\nexport const { m } = n;',
      'constant a 1-1, constant c 1-1, constant d 1-1, constant g 1-1, constant i 1-1, variable j 2-2, constant m 3-3',
    ],
    [
      'destructuring that imports or is local',
      "const { a } = require('x');\nconst { b } = (await import('x')).default;\nconst { c } = React;\nfunction d() { const { e } = f(); }\nfor (let [g] = h(); ; ) {}",
      'function d 4-4',
    ],
  ],
  'a.jsx': [
    [
      'the actions of a store',
      'export const useCart = create(persist((set) => ({\n  lines: [],\n  addLine: (line) => set({ line }),\n  clear() {},\n})));',
      'constant useCart 1-5, method useCart.addLine 3-3, method useCart.clear 4-4',
    ],
    [
      'what a factory returns',
      "function make() {\n  return { open: async () => {}, 'shut': function () {}, size: 1, [key]: () => {} };\n}\nconst guard = () => { return function check() {}; };",
      'function make 1-3, method make.open 2-2, method make.shut 2-2, function guard 4-4, function guard.check 4-4',
    ],
    [
      'an object within a module pattern',
      '(function () {\n  Cart.prototype = {\n    total: function total() { var sum = 0; },\n    save: _.debounce(function () {}, 9),\n  };\n})();',
      'method total 3-3, method save 4-4',
    ],
    [
      'functions that a call passes on',
      'const Row = React.memo(forwardRef(function Row() {\n  const a = useCallback(() => {}, []);\n  const b = useMemo(() => debounce(() => {}), []);\n  const c = function () {}.bind(this);\n}));',
      'function Row 1-5, function Row.a 2-2, function Row.b 3-3, function Row.c 4-4',
    ],
    [
      'no function in what a callback computes',
      'function a() {\n  const b = useMemo(() => 1), c = d.map(() => 1), e = setTimeout(function f() {});\n  this.g = this.g.bind(this);\n}',
      'function a 1-4',
    ],
  ],
  'a.html': [
    [
      'scripts',
      '<h1>Till</h1>\n<script>\n// Adds up.\nfunction a() { return 1 < 2; }\n</script><SCRIPT type="module">class B {}</SCRIPT>\n<script>const c = () => {}</script><script>function d() {}',
      'section Till 1-6, function a 3-4, class B 5-5, function c 6-6, function d 6-6',
    ],
    [
      'nothing in data, comments, examples and minified scripts',
      `<script type="text/template">function a() {}</script>\n<!-- <script>function b() {}</script> -->\n<pre>function c() {}</pre>\n<script>${'function d(){}'.repeat(200)}</script>`,
      '',
    ],
  ],
  'a.py': [
    [
      'unpacking',
      '(a, B) = 1, 2\n[c, (d, *e)], f.g, h[i] = j',
      'variable a 1-1, constant B 1-1, variable c 2-2, variable d 2-2, variable e 2-2',
    ],
  ],
  'a.kt': [
    [
      'properties in a constructor',
      'class A(\n  val name: String,\n  plain: Int,\n  private var size: Int = 0,\n)',
      'class A 1-5, variable A.name 2-2, variable A.size 4-4',
    ],
  ],
  'a.php': [
    [
      'promoted properties',
      '<?php\nclass A {\n  function __construct(\n    private int $c,\n    $plain,\n    public array &$d = [],\n  ) {}\n}',
      'class A 2-8, method A.__construct 3-7, variable A.c 4-4, variable A.d 6-6',
    ],
    [
      'define()',
      '<?php\ndefine("A", 1);\n\\define(\'B\', 2);\ndefine("C_$d", 3);\ndefine($e, 4);\ndefined("F");',
      'constant A 2-2, constant B 3-3',
    ],
  ],
  'A.vue': [
    [
      'a script with JSX',
      '<script lang="tsx">\nconst a = () => <p>it\'s {1}</p>;\nfunction b() {}\n</script>',
      'function a 2-2, function b 3-3',
    ],
    [
      'a script after other markup on its line',
      '<template><p title="<script>"/></template><script>\nfunction a() {}\n</script>\n<!-- <p/><script>function b() {}</script> --> <script setup>function c() {}</script>',
      'function a 2-2, function c 4-4',
    ],
  ],
  'a.toml': [
    [
      'arrays within an array',
      '[a]\nb = [\n["one"]\n,\n[[2]] # ]\n]\n["c"]\nd = "["\n[3]',
      'section a 1-6, section "c" 7-8, section 3 9-9',
    ],
    [
      'three quotes within a string or a comment',
      `[a]\nb = "'''"\n[c]\nd = 1 # """\n[e]\nf = """\n'''\\"""\n[g]\n"""\n[h]`,
      'section a 1-2, section c 3-4, section e 5-9, section h 10-10',
    ],
  ],
  'a.ini': [
    [
      'brackets and quotes left open',
      "[a]\nb = [c\nd = it's\n; '''\n[e]\n[1]",
      'section a 1-3, section e 4-5, section 1 6-6',
    ],
  ],
};

describe('definitions', () => {
  for (const [path, cases] of Object.entries(CASES)) {
    for (const [what, text, symbols] of cases) {
      it(`reads ${what} in ${path}`, async () => assert.equal(outlineOf(await chunk(path, text)).join(', '), symbols));
    }
  }

  it('places each of several names on its own line', async () => {
    for (const [path, text] of [
      ['Dockerfile', 'ENV A=1 \\\n  B=2'],
      ['Makefile', 'a \\\n  b: c'],
      ['a.js', 'const { a,\n  b } = c();'],
    ]) {
      const { definitions } = await chunk(path, text);
      assert.deepEqual(
        definitions.map(({ line }) => line),
        [1, 2],
      );
    }
  });
});
