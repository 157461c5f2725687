import uPlot from 'uplot';
import { formatSeconds } from '../../formats/figures.js';
import { gapAt, type Convergence } from '../components/convergence.js';
import { boundText, costText, gapText, UNKNOWN } from '../figures.js';
import { known, type Figure } from '../job.js';

const HEIGHT = 220;
/** A log scale has no zero, so a closed gap is drawn as a line that leaves the chart at the bottom. */
const CLOSED = 1e-30;
const SECONDS_PER_UNIT = { h: 3600, min: 60, s: 1 };

interface Line {
  readonly label: string;
  readonly colour: string;
  readonly dash?: number[];
  readonly text: (value: Figure) => string;
}

/** Read at each drawing, so that the charts follow a change of colour scheme. */
const themed = (name: string) => (): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

const plain = (value: number): string => String(Number(value.toPrecision(10)));

function axis(options: uPlot.Axis): uPlot.Axis {
  const rule = { stroke: themed('line'), width: 1 };
  return {
    stroke: themed('faint'),
    grid: rule,
    ticks: { show: false },
    font: '12px system-ui, sans-serif',
    ...options,
  };
}

function timeLabels(_plot: uPlot, ticks: number[]): string[] {
  return ticks.map((seconds) => {
    const unit = Object.entries(SECONDS_PER_UNIT).find(([, size]) => seconds >= size && seconds % size === 0);
    return unit ? `${seconds / unit[1]} ${unit[0]}` : `${plain(seconds)} s`;
  });
}

const TIME_STEPS = [
  ...[0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30],
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * SECONDS_PER_UNIT.min),
  ...[1, 2, 6, 12, 24, 72, 240, 2400].map((hours) => hours * SECONDS_PER_UNIT.h),
];

/** Without a pointer over the chart, its legend gives the latest values. */
function legendValue(text: (value: Figure) => string): uPlot.Series['value'] {
  return (plot, value, series, index) => text(index === null ? plot.data[series].at(-1) : value);
}

function createPlot(
  host: HTMLElement,
  title: string,
  lines: readonly Line[],
  scale: uPlot.Scale,
  upright: uPlot.Axis,
): uPlot {
  const figure = host.appendChild(document.createElement('figure'));
  figure.appendChild(document.createElement('figcaption')).textContent = title;
  const options: uPlot.Options = {
    width: figure.clientWidth,
    height: HEIGHT,
    padding: [10, 20, 0, 0],
    legend: { markers: { dash: (_plot, series) => (lines[series - 1]?.dash ? 'dashed' : 'solid') } },
    cursor: { y: false, drag: { x: false, y: false } },
    scales: { x: { time: false, range: (_plot, _first, last) => [0, 1.02 * last || 1] }, y: scale },
    axes: [
      axis({ size: 28, space: 60, incrs: TIME_STEPS, values: timeLabels }),
      axis({
        ...upright,
        size: (_plot, labels) => 16 + 7.5 * Math.max(3, ...(labels ?? []).map((text) => text.length)),
      }),
    ],
    series: [
      { label: 'Time', value: legendValue((seconds) => (known(seconds) ? formatSeconds(seconds) : UNKNOWN)) },
      ...lines.map(({ label, colour, dash, text }) => ({
        label,
        dash: dash?.map((length) => length * devicePixelRatio),
        stroke: themed(colour),
        width: 2,
        paths: uPlot.paths.stepped?.({ align: 1 }),
        points: { show: (plot: uPlot) => plot.data[0].length < 3 },
        value: legendValue(text),
      })),
    ],
  };
  const plot = new uPlot(options, [[], ...lines.map(() => [])], figure);
  plot.ctx.canvas.setAttribute('role', 'img');
  plot.ctx.canvas.setAttribute('aria-label', `${title}. The table below has the figures.`);
  return plot;
}

/** Whole powers of ten about the gaps. */
function decades(plot: uPlot): uPlot.Range.MinMax {
  const powers = [...plot.data[1]].flatMap((gap) => (known(gap) && gap > CLOSED ? [Math.log10(gap)] : []));
  if (powers.length === 0) return [1e-4, 1];
  const headroom = plot.data[1].at(-1) === CLOSED ? 1 : 0.01;
  const low = Math.max(-9, Math.floor(Math.min(...powers) - headroom));
  return [10 ** low, 10 ** Math.max(low + 1, Math.ceil(Math.max(...powers)))];
}

function gapTicks(_plot: uPlot, _axis: number, least: number, most: number): number[] {
  const count = Math.round(Math.log10(most / least));
  const steps = count > 2 ? [1] : [1, 2, 5];
  const starts = Array.from({ length: count }, (_, decade) => least * 10 ** decade);
  return [...starts.flatMap((start) => steps.map((step) => start * step)), most];
}

/** The two plots in a page's `#charts`, wherever that element is at the time. */
export class Charts {
  private convergence: Convergence = { history: [] };
  private host: HTMLElement | null = null;
  private plots: uPlot[] = [];
  private readonly sizes = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));

  constructor() {
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.rebuild());
  }

  show(convergence: Convergence): void {
    this.convergence = convergence;
    if (this.host === document.getElementById('charts')) this.plot();
    else this.rebuild();
  }

  private rebuild(): void {
    for (const plot of this.plots.splice(0)) plot.destroy();
    this.sizes.disconnect();
    this.host = document.getElementById('charts');
    if (!this.host) return;
    this.host.replaceChildren();
    const costs: Line[] = [
      { label: 'Best found', colour: 'warm', text: costText },
      { label: 'Bound', colour: 'accent', dash: [6, 4], text: (bound) => boundText(bound, this.convergence) },
    ];
    const gap: Line = {
      label: 'Gap',
      colour: 'good',
      text: (value) => gapText(value === CLOSED ? 0 : value),
    };
    this.plots = [
      createPlot(
        this.host,
        'Best found (solid) and proven bound (dashed)',
        costs,
        {},
        { values: (_plot, ticks) => ticks.map(plain) },
      ),
      createPlot(
        this.host,
        'Gap, on a log scale',
        [gap],
        { distr: 3, range: decades },
        {
          splits: gapTicks,
          filter: (_plot, ticks) => ticks,
          values: (_plot, ticks) => ticks.map((tick) => `${plain(100 * tick)}%`),
        },
      ),
    ];
    this.sizes.observe(this.host);
    this.fit();
    this.plot();
  }

  private fit(): void {
    for (const plot of this.plots) {
      plot.setSize({ width: plot.root.parentElement?.clientWidth ?? 0, height: HEIGHT });
    }
  }

  private plot(): void {
    const { history } = this.convergence;
    const column = (values: Figure[]): (number | null)[] =>
      values.map((value) => (known(value) ? value : null));
    const times = history.map(({ seconds }) => seconds);
    const [costs, gaps] = this.plots;
    costs?.setData([
      times,
      column(history.map(({ objective }) => objective)),
      column(history.map(({ bound }) => bound)),
    ]);
    gaps?.setData([
      times,
      column(history.map((point) => gapAt(point, this.convergence)).map((gap) => (gap === 0 ? CLOSED : gap))),
    ]);
  }
}
