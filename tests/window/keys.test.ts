import { expect, test, type App } from '../harness';

/** Gives the page a key that the menu has not seen, as WebView2 does. Says whether the page kept it. */
function pressInPage(app: App, press: object) {
  const script = `return !document.activeElement.dispatchEvent(
    new KeyboardEvent('keydown', { bubbles: true, cancelable: true, ...arguments[0] }))`;
  return app.run<boolean>(script, press);
}

test('the page hears shortcuts itself, and keeps the keys that would reload it', async ({ app, home }) => {
  await app.open(home.history('work', { One: { 'a.txt': 'one' }, Two: { 'a.txt': 'two' } }));
  expect(await pressInPage(app, { key: 'i', code: 'KeyI', ctrlKey: true })).toBe(true);
  await app.find('label', 'Description');

  // Neither applies while a sheet is open, and neither may reach the browser.
  expect(await pressInPage(app, { key: 'F5', code: 'F5' })).toBe(true);
  expect(await pressInPage(app, { key: 'r', code: 'KeyR', ctrlKey: true })).toBe(true);
  expect(await app.run('return document.querySelectorAll("dialog").length')).toBe(1);

  await app.fill('Description', 'Mine');
  expect(await pressInPage(app, { key: 'z', code: 'KeyZ', ctrlKey: true })).toBe(false);
  expect(await pressInPage(app, { key: 'v', code: 'KeyV', ctrlKey: true })).toBe(false);
});

test('a real key acts once, though the menu and the page both know it', async ({ app, home }) => {
  const versions = { One: { 'a.txt': '1' }, Two: { 'a.txt': '2' }, Three: { 'a.txt': '3' } };
  await app.open(home.history('work', versions));
  const selected = (text: string) => app.find('[aria-label=Versions] [aria-selected=true]', text);
  await selected('Three');
  await app.press('ctrl+bracketleft');
  await selected('Two');
  // By the time that a later key has acted, so would a second hearing of the first have.
  await app.sheet('ctrl+i');
  await app.press('Escape');
  await app.closed();
  expect(await app.peek('[aria-label=Versions] [aria-selected=true]', 'Two')).toBeTruthy();
});
