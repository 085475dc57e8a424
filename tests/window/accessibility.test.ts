import axe from 'axe-core';
import { expect, test, until } from '../harness';
import { TOURS } from '../harness/tour';

/** Runs in the page. Only colours differ between the themes, so the second needs one rule. */
const AUDIT = `return (async () => {
  const findings = [];
  for (const [theme, options] of [['dark', { runOnly: ['color-contrast'] }], ['light', {}]]) {
    document.documentElement.dataset.theme = theme;
    const { violations } = await axe.run({ ...options, resultTypes: ['violations'], preload: false });
    for (const { id, impact, nodes } of violations) {
      if (impact !== 'serious' && impact !== 'critical') continue;
      findings.push(...nodes.map((node) => [theme, id, node.html.slice(0, 160), node.failureSummary].join(' | ')));
    }
  }
  return findings;
})()`;

for (const [name, tour] of Object.entries(TOURS)) {
  test(`axe finds nothing serious, light or dark, on the tour of ${name}`, async ({ app, home }) => {
    const stop = async (screen: string) => {
      if (await app.run('return !window.axe')) await app.run(axe.source);
      // WebKit's driver now and then loses the result of a promise, so it is asked again.
      expect.soft(await until('the audit', () => app.run(AUDIT)), screen).toEqual([]);
    };
    await tour({ app, home, stop, spreadOverDays: false });
  });
}
