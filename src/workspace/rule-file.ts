const RULE_FILE =
  /(^|\/)(\.gitignore|\.codeciteignore|\.git|\.git\/(index|config|info\/exclude)|pyvenv\.cfg|CACHEDIR\.TAG|vendor\/(modules\.txt|autoload\.php))$/;

/** Whether a change to this path (relative, with `/`) can alter which other files count, and so calls for a full listing. */
export function isRuleFile(path: string): boolean {
  return RULE_FILE.test(path);
}
