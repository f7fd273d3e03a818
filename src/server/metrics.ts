import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

/** No label holds a repository, a token or anything that a client wrote. */
export class Metrics {
  readonly registry = new Registry();

  readonly requests = new Histogram({
    name: 'codecite_request_seconds',
    help: 'The time until a response begins.',
    labelNames: ['route', 'status'] as const,
    registers: [this.registry],
  });

  readonly refreshes = new Counter({
    name: 'codecite_refreshes_total',
    help: 'Refreshes that have ended.',
    labelNames: ['outcome'] as const,
    registers: [this.registry],
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  gauge(name: string, help: string, read: () => number): void {
    const gauge: Gauge = new Gauge({
      name: `codecite_${name}`,
      help,
      registers: [this.registry],
      collect: () => gauge.set(read()),
    });
  }
}
