// Two workers against one. The machine's speed drifts, so each run is a pair, one straight after the other.
import { findInstance, writeLeadingPart } from './instances.js';
import { isFinished, solve } from './solve.js';
import { markdownTable, ratio, seconds } from './tables.js';

const ROOT = { size: 45, gap: '1.3%' };

const WORKS = [
  ...['case1', 'case3-like', 'nug25'].map((instance) => ({
    id: instance,
    title: instance,
    workIn: () => ({ instance }),
  })),
  {
    id: 'root',
    title: `the root of wil50's first ${ROOT.size} items, to ${ROOT.gap}`,
    workIn({ data, scratch }) {
      const file = writeLeadingPart(findInstance(data, 'wil50'), ROOT.size, scratch);
      return { design: [file, '--node-limit', 1], gap: ROOT.gap };
    },
  },
];

async function runPair(work, context) {
  const times = [];
  for (const workers of [1, 2]) {
    const run = await solve({ ...work, workers, limitSeconds: 300 }, context);
    if (!isFinished(run)) throw new Error(`it did not finish with --workers ${workers}`);
    times.push(run.seconds);
  }
  return { alone: times[0], shared: times[1] };
}

export const speedUps = {
  name: 'speed-ups',
  title: 'Two workers against one',
  cases: WORKS.map(({ id, workIn }) => ({
    id: `speed-ups:${id}`,
    run: (context) => runPair(workIn(context), context),
  })),
  render(records) {
    const gainOf = ({ alone, shared }) => alone / shared;
    const rows = WORKS.flatMap(({ id, title }) => {
      const pairs = records[`speed-ups:${id}`]?.runs?.toSorted(
        (first, second) => gainOf(second) - gainOf(first),
      );
      if (!pairs) return [];
      const median = pairs[pairs.length >> 1];
      const range = `${ratio(gainOf(pairs.at(-1)))} to ${ratio(gainOf(pairs[0]))}`;
      return [
        [title, seconds(median.alone), seconds(median.shared), ratio(gainOf(median)), range, pairs.length],
      ];
    });
    return rows.length > 0 && markdownTable(['work', 'one', 'two', 'speed-up', 'range', 'pairs'], rows);
  },
};
