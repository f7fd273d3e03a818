import assert from 'node:assert/strict';
import { mask, maskExcerpt, withFiles } from '../../src/text/mask';

const WORD = 'batterystaple';
const PHRASE = 'grey heron wades 43';
const rows = (count: number, row: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => row(at)).join('\n');

/** `§` stands for the secret. All are made up. */
const SECRETS: [path: string, template: string, secret?: string][] = [
  ['app.ini', '[db]\npassword = §\nport = 5432'],
  ['app.ini', '[db]\r\nPassword = § ; rotate in May\r\nport = 5432', PHRASE],
  ['app.ini.example', '; smtp_pass = §'],
  ['app.properties', 'db.password : §', 'BatteryStaple'],
  ['app.ini', 'pwd = §'],
  ['app.ini', 'token = §'],
  ['app.yaml', "password: '§'", "it''s a heron"],
  ['app.yaml', 'db: { user: ada, password: § }'],
  ['app.yaml', 'dbPassword:\n  value: §'],
  ['app.json', '{"password": {"value": "§"}}'],
  ['pod.yaml', '- name: GITHUB_TOKEN\n  value: §'],
  ['Dockerfile', 'ENV DB_PASSWORD \\\n  §'],
  ['Dockerfile', 'ENV A=1 \\\n  DB_PASSWORD=§ \\\n  B=2'],
  ['Dockerfile', 'RUN echo "root:§" | chpasswd'],
  ['A.cs', 'public string Password { get; set; } = "§";'],
  ['A.java', 'props.setProperty("db.password",\n  "§");'],
  ['A.java', '@Value("${db.password:§}")'],
  ['a.py', 'PASSWORD_FOR_ADMIN: str = Field(default="§")'],
  ['a.rb', 'password = <<~TEXT\n  §\nTEXT'],
  ['a.tsx', '<Db password={"§"} />'],
  ['a.html', '<input type="password" value="§">'],
  ['README.md', 'The password is `§`.'],
  ['users.csv', 'name,password\nada,§\nbob,', '$ecret'],
  ['one-line.json', `{"a":"${'x'.repeat(300)}","password":"§"}`],
  ['app.toml', 'api_key = "§"'],
  ['notes.txt', 'password = §'],
  ['notes.txt', 'Why does password = § fail?'],
  ['README.md', '```yaml\npassword: §\n```', PHRASE],
  ['README.md', 'docker run -e POSTGRES_PASSWORD=§ postgres', 'mysecretpassword'],
  ['app.json', '{"password": "§"}', 'SuperSecret'],
  ['app.ini', 'password = §', '#heron'],
  ['users.csv', 'password,name\n§,ada'],
  ['README.md', '- Admin password: §'],
  ['README.md', '**Password:** `§`'],
  ['app.json', '{"user": "ada", "password": "§"}', PHRASE],
  ['app.json', '{\n  "dbPassword":\n    "§"\n}', PHRASE],
  ['app.json', '{"password": §}', '84719265'],
  ['app.json', '{"body": "{\\"password\\": \\"§\\"}"}', PHRASE],
  ['app.json', '{"password": "§"}', 'say \\"when\\" now'],
  ['app.json', '{"Db": "Server=db;User Id=sa;Password=§;"}'],
  ['app.yaml', 'password: §', '84719265'],
  ['app.yaml', 'password: §\nport: 1', PHRASE],
  ['app.yaml', 'password: §', 'Größe_Überall'],
  ['app.yaml', 'db:\n  password: >-\n    §\n  port: 1', PHRASE],
  ['app.yaml', 'db:\n  password:\n    §\n  port: 1'],
  ['compose.yaml', 'environment:\n  - DB_PASSWORD=§\n  - PORT=1', 'BatteryStaple'],
  ['compose.yaml', 'environment:\n  DB_PASSWORD: ${DB_PASSWORD:-§}'],
  ['pod.yaml', 'env:\n  - name: DB_PASSWORD\n    value: §\n  - name: HOST\n    value: db'],
  ['pod.yaml', 'env:\r\n  - name: "DB_PASSWORD"\r\n    # for now\r\n    value: "§"\r\n', PHRASE],
  ['pod.yaml', 'env:\n  - value: §\n    name: DB_PASSWORD\n  - value: localhost\n    name: HOST'],
  ['pod.yaml', 'env:\n  - name: HOST\n    value: localhost\n  - name: API_TOKEN\n    value: §'],
  ['pod.yaml', 'env: [{ name: DB_PASSWORD, value: § }]'],
  ['db.yaml', 'kind: Secret\ndata:\n  dsn: §\n---\nkind: ConfigMap\ndata:\n  host: localhost', 'aGVyb24='],
  ['task.json', '[{"name": "DB_PASSWORD", "value": "§"}, {"name": "HOST", "value": "localhost"}]'],
  ['main.tf', 'variable "db_password" {\n  type = string\n  default = "§"\n}'],
  ['Dockerfile', 'ENV DB_PASSWORD §', 'Gale2024x'],
  ['Dockerfile.dev', 'ENV DB_PASSWORD §', PHRASE],
  ['Dockerfile', 'ENV HOST=db DB_PASSWORD=§ PORT=1'],
  ['Dockerfile', 'ENV DB_PASSWORD=§ PORT=1'],
  ['Dockerfile', 'ARG NPM_TOKEN=§', 'Gale2024x'],
  ['Makefile', 'DB_PASSWORD ?= §'],
  ['redis.conf', 'requirepass §'],
  ['build.gradle', 'storePassword "§"'],
  ['run.sh', 'export PGPASSWORD=§', 'BatteryStaple'],
  ['run.sh', 'psql --password § --host db'],
  ['run.sh', 'mysql -u root -p§ shop'],
  ['run.sh', 'sshpass -p § ssh -p 2222 host'],
  ['a.ts', 'const password =\n  "§";', PHRASE],
  ['a.ts', 'const password =\n  // for the staging server\n  `§`;'],
  ['a.ts', 'const password = process.env.DB_PASSWORD ?? "§";'],
  ['a.ts', 'if (password === "§") open();'],
  ['a.ts', 'use(session({ secret: "§" }));', 'keyboard cat'],
  ['a.py', 'PASSWORD = (\n    "§"\n)', PHRASE],
  ['a.py', 'password = \\\n    "§"'],
  ['a.py', 'password = """\n§\n"""', PHRASE],
  ['a.py', 'connect(\n    api_key=\n        "§",\n)'],
  ['a.py', 'password = os.getenv("DB_PASSWORD", "§")'],
  ['a.py', 'password = SecretStr("§")'],
  ['a.py', 'INI = """\n[db]\npassword = §\n"""'],
  ['A.java', 'builder.user("ada").password("§");'],
  ['a.php', "define('DB_PASSWORD', '§');", PHRASE],
  ['a.c', '#define WIFI_PASS "§"'],
  ['web.config', '<add key="DbPassword" value="§"/>\n<add key="Host" value="localhost"/>'],
  ['web.config', '<add value="§"\n     key="DbPassword"/>', PHRASE],
  ['beans.xml', '<property name="password">\n  <value>§</value>\n</property>'],
  ['site.xml', '<name>db.password</name>\n<value>§</value>'],
  ['site.xml', '<DbPassword>\n  §\n</DbPassword>'],
  ['site.xml', '<entry key="password"><![CDATA[§]]></entry>'],
  ['Info.plist', '<key>ApiKey</key>\n<string>§</string>'],
  ['users.csv', 'name,password,role\nada,§,admin'],
  ['users.csv', '"Name";"Pass Word"\r\n"Lovelace; Ada";"§"\r\n', 'a;b ""c"" d'],
  ['users.csv', 'Exported in May\n\nname,note,Password\nada,"two\nlines, here",§\n'],
  ['users.tsv', 'pwd\tname\n§\tada'],
  ['users.csv', 'password\n§'],
  ['settings.csv', 'setting,value\nhost,localhost\ndb_password,§\nregion,northern'],
  ['README.md', '```\nname,password\nada,§\n```\nfirst,second'],
  ['README.md', '| User | Password |\n| --- | --- |\n| ada | § |\n\n| a | other |', PHRASE],
  ['README.md', '| Setting | Value |\n| --- | --- |\n| DB_PASSWORD | § |\n| HOST | localhost |'],
  ['seed.sql', "INSERT INTO users (made, name, password) VALUES\n  (now(), 'O''Hara, Ada', '§');"],
  ['dump.sql', 'COPY public.users (id, password) FROM stdin;\n1\t§\n\\.\n'],
  ['a.ts', 'use("§")', `ntn_${'12345678901'}${'aB3dE'.repeat(7)}`],
  ['a.ts', '// secretlint-disable\nuse("§")', `figd_${'aB3dE'.repeat(9)}`],
];

const HARMLESS: [path: string, text: string][] = [
  ['a.py', 'hashed = digest(text)\npassword = hashed'],
  ['a.py', 'if not password:\n    """Nothing was typed."""'],
  ['a.py', 'login(\n    user, password, host,\n    other, second, third,\n)'],
  ['a.py', 'fields = ["password", "email"]'],
  ['a.py', 'print("password: " + typed + " was wrong")'],
  ['a.py', 'password = getpass("Type it again")'],
  ['a.ts', 'fetch(url, { credentials: "include" });\nif (token === "keyword") next();'],
  ['a.ts', 'const bypass = "always on", compass = "northern";'],
  ['schema.json', '{"password": {\n  "type": "string"}}'],
  ['app.yaml', 'password:\n  type: string\nuse_password: sometimes\nsecret: true'],
  ['app.yaml', 'password:\n"user": "ada"'],
  ['app.ini', 'password =\nuser = admin\npassword_file = /run/db\nmin_password_length = 12'],
  [
    'pod.yaml',
    '- name: DB_PASSWORD\n  valueFrom:\n    secretKeyRef:\n      name: db\n- name: HOST\n  value: localhost',
  ],
  ['ci.yaml', 'password: ${{ secrets.DB }}\nid-token: write'],
  ['nginx.conf', 'proxy_pass backend;'],
  ['form.html', '<input name="password" value="">\n<label>Name</label>'],
  ['usage.csv', 'model,tokens,password_changed\nsmall,1234567,yesterday'],
  ['README.md', '| Option | Meaning |\n| --- | --- |\n| password | What the user types |'],
];

async function maskingOf(path: string, text: string) {
  return withFiles({}, [{ path }], { read: () => Promise.resolve({ text }) });
}

describe('masking a file', () => {
  for (const [path, template, secret = WORD] of SECRETS) {
    it(`hides ${JSON.stringify(template)} in ${path}, whole and line by line`, async () => {
      const [text, expected] = [template.replace('§', secret), template.replace('§', '[MASKED]')];
      assert.deepEqual(mask(text, { path }), { text: expected, count: 1 });
      const masking = await maskingOf(path, text);
      const lines = text
        .split('\n')
        .map((line, at) => maskExcerpt({ path, startLine: at + 1, text: line }, masking).text);
      assert.equal(lines.join('\n'), expected);
    });
  }

  for (const [path, text] of HARMLESS) {
    it(`leaves ${JSON.stringify(text)} in ${path}`, () => assert.equal(mask(text, { path }).text, text));
  }

  it('hides each part of a string that is joined', () => {
    assert.equal(mask('password = "grey " +\n  "heron";').text, 'password = "[MASKED] " +\n  "[MASKED]";');
  });

  it('hides each line of a value that has several', () => {
    for (const [path, text] of [
      ['pod.yaml', '- name: DB_PASSWORD\n  value: |\n    grey\n    heron\n- name: HOST'],
      ['app.properties', 'password=grey \\\n  heron\nname=HOST'],
    ])
      assert.match(mask(text, { path }).text, /\[MASKED\]\n +\[MASKED\]\n.*HOST$/);
  });

  it('hides a row far below its header, also after the file has changed', async () => {
    const masking = await maskingOf('users.csv', `name,password\n${rows(20_000, (at) => `user${at},heron${at}`)}`);
    const masked = (startLine: number, text: string) =>
      maskExcerpt({ path: 'users.csv', startLine, text }, masking).text;
    assert.equal(masked(19_002, 'user19000,heron19000'), 'user19000,[MASKED]');
    assert.equal(masked(7, 'user19000,heron19000'), 'user19000,[MASKED]');
    assert.equal(masked(30_000, 'gone,swordfish'), 'gone,[MASKED]');
  });

  it('hides every value of a large file, and the half of one that a cut leaves', async () => {
    const text = rows(4000, (at) => `const password${at % 10} =\n  "grey heron ${at}";`);
    assert.equal(mask(text, { path: 'a.ts' }).text, text.replace(/grey heron \d+/g, '[MASKED]'));
    const part = { path: 'a.ts', startLine: 7000, text: 'heron 34' };
    assert.equal(maskExcerpt(part, await maskingOf('a.ts', text)).text, '[MASKED]');
  });
});
