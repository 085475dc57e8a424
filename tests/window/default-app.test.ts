import { expect, test, until } from '../harness';

test('Sheaf is made the default for .jcf in the settings, and that is undone', async ({ app, home }) => {
  const archive = home.history('work', { Start: { 'a.txt': 'a' } });
  const isDefault = () => JSON.parse(home.sheaf('default-app', '--json')).isDefault as boolean;
  await app.start();
  app.desktop.xdotool('key', 'ctrl+comma');
  await app.click('Make Sheaf the default for .jcf');
  await until('the registration', () => isDefault() && home.has('.local/share/mime/types'));
  expect(home.run('gio', 'mime', 'application/x-jcf')).toMatch(/^Default.*Sheaf\.desktop/);
  await app.click('Make Sheaf the default for .jcf');
  await until('the registration to go', () => !isDefault());
  expect(home.has('.local/share/applications/Sheaf.desktop')).toBe(false);

  await app.click('Done');
  home.sheaf('default-app', '--set');
  app.desktop.spawn('gio', 'open', archive);
  await app.row('Versions', 'Start');
});
