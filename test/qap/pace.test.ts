import t from 'tap';
import { DnnPace } from '../../solver/qap/search/dnn-pace.js';

t.test(
  'a node whose bound stands still branches, however little a branching is thought to gain',
  async (t) => {
    for (const gain of [-1e-9, 0, 1e-9]) {
      const pace = new DnnPace(true, false);
      const reading = { gap: 10, noise: 0, branchingGain: () => gain, isHurried: false, isLarge: false };
      let rounds = 0;
      while (rounds < 1000 && pace.judge({ ...reading, finalGap: 9 - 1e-6 * rounds }) !== 'branch') rounds++;
      t.ok(rounds < 100, `${rounds} rounds at a gain of ${gain}`);
    }
  },
);

t.test('a slow root goes on while its bound rises, where any other node would branch', async (t) => {
  function roundsTaken({ isRoot, isSlow }) {
    const pace = new DnnPace(true, isRoot);
    const reading = { noise: 0, branchingGain: () => 10, isHurried: false, isLarge: true, isSlow };
    const after = (rounds) => ({ ...reading, gap: 4 + 4 * 0.9 ** rounds, finalGap: 3 + 0.9 ** rounds });
    while (pace.judge(after(pace.rounds)) !== 'branch');
    return pace.rounds;
  }
  t.ok(roundsTaken({ isRoot: true, isSlow: true }) > 8);
  t.ok(roundsTaken({ isRoot: false, isSlow: true }) < 4);
  t.ok(roundsTaken({ isRoot: true, isSlow: false }) < 4);
});
