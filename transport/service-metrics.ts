import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';

/** Gauges with a counter's suffix, which `promtool check metrics` refuses. */
const MISNAMED_DEFAULTS = ['handles', 'requests', 'resources'].map((what) => `nodejs_active_${what}_total`);

/** The metrics that both services have, and the means to add more. All names get the project's prefix. */
export class ServiceMetrics {
  readonly registry = new Registry();
  readonly natsConnected = this.gauge('nats_connected', 'Whether the connection to NATS is up.');
  readonly malformed = this.counter('malformed_messages_total', 'Messages that were dropped as unreadable.');

  constructor() {
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 100 });
    for (const name of MISNAMED_DEFAULTS) this.registry.removeSingleMetric(name);
  }

  protected gauge(name: string, help: string, labelNames: string[] = []): Gauge {
    return new Gauge({ name: `keybound_${name}`, help, labelNames, registers: [this.registry] });
  }

  protected counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({ name: `keybound_${name}`, help, labelNames, registers: [this.registry] });
  }

  /** A counter whose series all start at 0, so that `rate` sees their first rise. */
  protected counterBy(name: string, help: string, label: string, values: readonly string[]): Counter {
    const counter = this.counter(name, help, [label]);
    for (const value of values) counter.inc({ [label]: value }, 0);
    return counter;
  }
}
