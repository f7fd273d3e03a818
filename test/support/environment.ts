/** Runs `work` with these variables set, or unset where undefined, and puts them back. */
export async function withVariables<Result>(variables: Record<string, string | undefined>, work: () => Result) {
  const set = (values: typeof variables) => {
    for (const [name, value] of Object.entries(values)) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  };
  const before = Object.fromEntries(Object.keys(variables).map((name) => [name, process.env[name]]));
  set(variables);
  try {
    return await work();
  } finally {
    set(before);
  }
}

/** Takes away the keys, addresses and proxies that whoever runs the tests may have set. */
export const NONE_SET = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /_(API_KEY|BASE_URL|PROXY)$|^OLLAMA_HOST$/i.test(name))
    .map((name) => [name, undefined]),
);
