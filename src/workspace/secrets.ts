const TEMPLATE =
  /(^|[._-])(example|sample|template|tmpl|tpl|dist|defaults|schema)(\.(env|json|ya?ml|toml|ini|xml|properties|tfvars))?$/;
const SOURCE_OR_PROSE = /\.([cm]?[jt]sx?|py|rb|go|rs|java|kt|php|cs|c|h|cc|cpp|exs?|mdx?|rst|html)$/;

const ENVIRONMENT =
  /^\.env([^a-z].*)?$|\.env$|\.env\.(local|dev|development|staging|prod|production|test)$|^\.(envrc|flaskenv|dev\.vars)$/;
const PRIVATE_KEY = /^id_(rsa|dsa|ecdsa|ed25519)[\w-]*$|\.(pem|key|p8|p12|pfx|ppk|jks|keystore|kdbx|keytab)$/;
const CREDENTIALS = [
  /^[._](netrc|npmrc|pypirc|pgpass|htpasswd|git-credentials|dockercfg|s3cfg|boto|my\.cnf|vault-token|secrets?)$/,
  /^\.?(credentials|kubeconfig)$/,
  /(^|[._-])(credentials?|secrets?)([._-](local|dev|development|staging|prod|production))?\.(json|ya?ml|toml|ini|cfg|conf|properties|xml|csv|txt)(\.enc)?$/,
  /accesskeys\.csv$/,
  /^(client_secret|service[_-]?account).*\.json$/,
  /\.(tfstate|tfstate\.backup|tfvars|tfvars\.json|kubeconfig)$/,
];
const CREDENTIALS_BY_FOLDER = /(^|\/)(\.(ssh|gnupg|aws)\/.*|\.docker\/config\.json|\.kube\/config)$/;

/** What file managers, browsers, editors and people add to the name of a copy, at its end or before its extension. */
const COPY_MARK =
  /^copy of |^#|(?:[ _-]+(?:copy|kopie|copie|copia|backup|bak|old)(?: ?\(?\d+\)?)?| ?\([^()]*\)| \d+)(?=(?:\.\w+)?$)|(?:\.(?:bak|backup|old|orig|save|copy|tmp|sw[op]|\d+)|[~#\s])$/;

function originalName(name: string): string {
  const shorter = name.replace(COPY_MARK, '');
  return shorter === name ? name : originalName(shorter);
}

/** Why the path must never be read, if it names a secret. Source code about secrets, and templates, are not secrets. */
export function secretByName(path: string): string | undefined {
  const lower = path.toLowerCase();
  const name = originalName(lower.slice(lower.lastIndexOf('/') + 1));
  if (CREDENTIALS_BY_FOLDER.test(lower)) return 'secret: credentials';
  if (TEMPLATE.test(name) || SOURCE_OR_PROSE.test(name)) return undefined;
  if (ENVIRONMENT.test(name)) return 'secret: environment file';
  if (PRIVATE_KEY.test(name)) return 'secret: key or certificate';
  return CREDENTIALS.some((pattern) => pattern.test(name)) ? 'secret: credentials' : undefined;
}

/**
 * Why the file must not be used, if its content shows a key file under any name. A key inside a source file is instead
 * masked when it is sent.
 */
export function secretByContent(text: string): string | undefined {
  const head = text.slice(0, 8192).trimStart();
  const isKeyFile =
    /^(-----BEGIN |Bag Attributes|\{\s*")/.test(head) &&
    /(^|"private_?key"\s*:\s*")-----BEGIN [A-Z ]*PRIVATE KEY/im.test(head);
  return isKeyFile || head.startsWith('PuTTY-User-Key-File-') ? 'secret: private key' : undefined;
}
