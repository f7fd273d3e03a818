const STEPS = 120;

/** Gradient descent with Adam's step sizes. No number goes below its `least`. */
export function descend(start, gradientAt, least = start.map(() => -Infinity)) {
  let numbers = start;
  const [speed, spread] = [start.map(() => 0), start.map(() => 0)];
  for (let step = 1; step <= STEPS; step++) {
    const gradient = gradientAt(numbers);
    numbers = numbers.map((number, at) => {
      speed[at] = 0.8 * speed[at] + 0.2 * gradient[at];
      spread[at] = 0.99 * spread[at] + 0.01 * gradient[at] ** 2;
      const move = speed[at] / (1 - 0.8 ** step) / (Math.sqrt(spread[at] / (1 - 0.99 ** step)) + 1e-8);
      return Math.max(least[at], number - 0.3 * (1 - (0.95 * step) / STEPS) * move);
    });
  }
  return numbers;
}

export const rounded = (number) => Math.round(number * 100) / 100;
