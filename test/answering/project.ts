const steps = Array.from({ length: 24 }, (_, at) => `  const step${at} = prepare(${at});`);

export const TOKEN = `ghp_${'q7Zk2Lm9Xw4R'.repeat(3)}`;

export const PROJECT = {
  'src/redirects.ts': [
    '/** Follows redirects until a final response comes. */',
    'export function followRedirects(response) {',
    '  while (response.location) response = fetchOnce(response.location);',
    '  return response;',
    '}',
    '',
  ].join('\n'),
  'src/main.ts':
    "import { followRedirects } from './redirects';\n\nexport function download(url) {\n  return followRedirects(url);\n}\n",
  'src/billing/invoice.ts': [
    'export function issueInvoice(order) {',
    ...steps,
    '  applyDiscount(order.coupon);',
    '}',
    '',
  ].join('\n'),
  'src/deploy.ts': `// Deploys the site. Ask ada@example.com.\nexport const deployWith = login('${TOKEN}');\n`,
  'docs/gardening.md': '# Tomatoes\n\nWater the tomatoes every morning.\n',
  '.env': 'DATABASE_PHRASE=open-sesame\n',
};

/** The id under which a prompt shows a file. */
export function idOf(prompt: string, path: string) {
  return new RegExp(`id="(\\[\\d+\\])" path="${path}"`).exec(prompt)?.[1];
}
