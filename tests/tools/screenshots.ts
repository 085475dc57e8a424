import path from 'node:path';
import { test, until } from '../harness';
import { WINDOW_TITLE } from '../harness/app';
import { TOURS } from '../harness/tour';

const everyScreenFolder = process.env.SHEAF_ALL_SCREENS;
const DOCS_FOLDER = path.resolve(import.meta.dirname, '../../docs/images');
const IN_DOCS = {
  light: ['redline', 'new', 'automatic', 'restore', 'deleted', 'search-inside', 'kept-folders', 'convert'],
  dark: ['cells'],
};
const SIZES = { large: [1280, 800], small: [900, 600] } as const;
const SETTLED = `return Promise.all([document.fonts.ready, ...document.getAnimations()
  .filter((animation) => animation.effect.getTiming().iterations !== Infinity).map(({ finished }) => finished.catch(() => {}))])
  .then(() => new Promise((done) => setTimeout(done, 400)))
  .then(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true)))))`;

for (const theme of ['light', 'dark'] as const) {
  for (const [name, tour] of Object.entries(TOURS)) {
    test(`${name}, ${theme}`, async ({ app, home }) => {
      home.choose({ theme });
      home.write({ '.config/gtk-3.0/settings.ini': '[Settings]\ngtk-font-name = Inter 10\n' });

      async function shoot(file: string, [width, height]: readonly [number, number]) {
        await app.resize(width, height);
        await until('the page to settle', () => app.run(SETTLED));
        home.run('import', '-window', await app.desktop.window(WINDOW_TITLE), file);
      }

      async function stop(screen: string) {
        if (everyScreenFolder) {
          for (const size of ['small', 'large'] as const) {
            await shoot(path.join(everyScreenFolder, `${screen}-${theme}-${size}.png`), SIZES[size]);
          }
        } else if (IN_DOCS[theme].includes(screen)) {
          await shoot(path.join(DOCS_FOLDER, `${screen}.png`), SIZES.large);
        }
      }
      await tour({ app, home, stop, spreadOverDays: true });
    });
  }
}
