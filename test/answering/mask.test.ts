import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import { textWithin } from '../../src/answering/prompt/prompt-size';
import { mask } from '../../src/text/mask';

/** Made here, so that no scanner takes this file for a leak. */
const random = (length: number) => 'q7Zk2Lm9Xw4Rt8Bv'.repeat(8).slice(0, length);

describe('masking', () => {
  const secrets = [
    ['id = #', `AKIA${random(16).toUpperCase()}`],
    ['use("#")', `ghp_${random(36)}`],
    ['use("#")', `sk-ant-api03-${random(60)}`],
    ['use("#")', `sk_live_${random(24)}`],
    ['use("#")', `xoxb-123456-${random(24)}`],
    ['?x=#&y', `AIza${random(35)}`],
    ['jwt # here', `eyJ${random(20)}.eyJ${random(20)}.${random(20)}`],
    ['postgres://app:#@db/app', 'p@ss-word'],
    ['Authorization: Bearer #', random(30)],
    ['aws_secret_access_key = #', `${random(20)}/${random(19)}`],
    ['const apiKey: string = "#";', random(32)],
    ['{"client_secret": "#"}', random(20)],
    ["'password' => '#',", 'hunter2!'],
    ['DB_PASSWORD = "#"', 'correct horse battery'],
    ['  password: #', 'hunter22'],
    ['  password: "#"', 'swordfish'],
    ['db:\n  password: #\r\n  port: 5432', 'swordfish'],
    ['- client_secret: # # rotate in May', 'Open-Sesame!'],
    ['spring.datasource.password=#', 'swordfish'],
    ['curl -u admin:# https://host', 'swordfish'],
    ['curl -sSu admin:# https://host', 'admin'],
    ['curl -X POST \\\n  --user "ada@example.com:#" \\\n  https://host', 'sword:fish'],
    ['{"password": "#"}', 'swordfish'],
    ['export DB_PASSWORD=#', 'swordfish'],
    ['Server=db;Pwd=#;', 'Tr0ub4dor'],
    ['os.environ["API_TOKEN"] = "#"', random(12)],
    ['<password>#</password>', 'swordfish'],
    ['char password[] = "#";', 'swordfish'],
    ['const PASSWORD: &\'static str = "#";', 'swordfish'],
    ['val password: String? = "#"', 'swordfish'],
    ['password: Optional[str] = "#"', 'swordfish'],
    ['source.setPassword("#");', 'swordfish'],
    ["CREATE USER app WITH PASSWORD '#';", 'swordfish'],
    ['ENV STRIPE_KEY #', random(24)],
    ['JWT_SECRET_PROD = process.env.JWT || "#"', random(24)],
    ['const apiKey =\n  "#";', random(40)],
    ['- name: DB_PASSWORD\n  value: #', random(16)],
    ['<add key="Maps" value="#"/>', '3f2b8c1e-9d4a-4b7e-a1c5-6e0f2d8b9a37'],
  ];
  for (const [template, secret] of secrets) {
    it(`hides the secret of ${template} (${secret.slice(0, 4)})`, () => {
      assert.deepEqual(mask(template.replace('#', secret)), { text: template.replace('#', '[MASKED]'), count: 1 });
    });
  }

  const harmless = [
    'const token = await getToken(user);',
    'password = self.password2',
    'login(password=password1, token=token2)',
    'password: string;',
    'interface Login {\n  password: string\n}',
    'class Login:\n    password: SecretStr\n    secret: bytes',
    '  password: hashedPassword',
    'curl -u "$USER:$PASSWORD" https://host',
    'curl https://host\ndocker run -u 1000:1000 image',
    'token_type = "access_token"',
    'const API_KEY = "X-Api-Key";',
    'apiKey: process.env.OPENAI_API_KEY,',
    'password = "${DB_PASSWORD}"',
    '{ password: "Enter your password" }',
    'url = f"https://{user}:{password}@host"',
    'max_tokens = 100000',
    'key = Pkcs8Base64UrlEncoder(TLS_AES_128_GCM_SHA256, test_oauth2_v1_is_ok)',
    'class="sk-fading-circle-animation-wrapper"',
    'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855',
    'if (pem.startsWith("-----BEGIN PRIVATE KEY-----")) return parsePrivateKeyFromPem(pem);',
    'Mail ada@example.com, card 4111 1111 1111 1111.',
  ];
  for (const text of harmless) it(`leaves ${text}`, () => assert.deepEqual(mask(text), { text, count: 0 }));

  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  const lines = pem.trim().split('\n');
  const forms = {
    whole: `key = """${pem}"""\nafter()`,
    'in JSON': `${JSON.stringify({ key: pem })}\nafter()`,
    concatenated: `${lines.map((line) => `  "${line}\\n" +`).join('\n')}\nafter()`,
    'without its end': `${lines.slice(0, 4).join('\n')}\nafter()`,
    'without its start': `${lines.slice(4).join('\n')}\nafter()`,
  };
  for (const [name, text] of Object.entries(forms)) {
    it(`hides a private key ${name}, and keeps the lines`, () => {
      const masked = mask(text).text;
      assert.deepEqual(
        lines.slice(1, -1).filter((line) => line.length > 4 && masked.includes(line.slice(1))),
        [],
      );
      assert.equal(masked.split('\n').length, text.split('\n').length);
      assert.ok(masked.endsWith('\nafter()'));
    });
  }

  it('is not given half a key by a text that was cut to fit', () => {
    const text = `Why is ghp_${random(36)} refused?`;
    for (let tokens = 4; tokens < 30; tokens++) assert.doesNotMatch(mask(textWithin(text, tokens)).text, /ghp_/);
  });

  it('hides personal data on request', () => {
    const kept = 'git@example.com:a/b logo@2x.png react@18.2.0 4111111111111112 1700000000000';
    const { text } = mask(`jörg.m+x@mail.example.de, 4111-1111-1111-1111. ${kept}`, { personalData: true });
    assert.equal(text, `[MASKED], [MASKED]. ${kept}`);
  });
});
