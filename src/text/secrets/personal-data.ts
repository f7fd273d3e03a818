import { spansOf, type SecretRule, type Span } from './span';

const PERSONAL_DATA: SecretRule[] = [
  { pattern: /(?<![\p{L}\d._%+-])(?!git@)[\p{L}\d._%+-]{1,64}@(?!\dx\.)(?:[\p{L}\d-]{1,63}\.){1,8}\p{L}{2,24}/dgu },
  { pattern: /(?<![\w.-])[2-6]\d{3}(?:[ -]?\d){9,15}(?!\w|\.\d)/dg, accept: passesLuhn },
];

/** E-mail addresses and card numbers. */
export function personalDataIn(text: string): Span[] {
  return spansOf(PERSONAL_DATA, text);
}

function passesLuhn(number: string): boolean {
  const digits = [...number.replace(/\D/g, '')].reverse().map(Number);
  const sum = digits.reduce(
    (total, digit, place) => total + (place % 2 ? ((digit * 2) % 10) + +(digit > 4) : digit),
    0,
  );
  return sum % 10 === 0;
}
