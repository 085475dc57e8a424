import fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { test, until } from '../harness';
import { WINDOW_TITLE } from '../harness/app';
import { report } from '../harness/timing';

/** Long enough for one of the scans that make up for lost events. */
const IDLE_SECONDS = Number(process.env.BENCH_IDLE_SECONDS ?? 330);
const FILES = 10_000;
const TICKS_A_SECOND = 100;

function cpuSeconds(id: number) {
  const [user, system] =
    fs.readFileSync(`/proc/${id}/stat`, 'utf8').split(') ')[1]?.split(' ').slice(11) ?? [];
  return (Number(user) + Number(system)) / TICKS_A_SECOND;
}

function residentMegabytes(id: number) {
  const kilobytes = /VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${id}/status`, 'utf8'))?.[1];
  return Math.round(Number(kilobytes) * 0.001024);
}

test('the saver, after the window is closed', async ({ app, home }) => {
  const files = Array.from({ length: FILES }, (_, index) => [`${index % 100}/${index}.txt`, `file ${index}`]);
  const archive = home.history('work', { Start: Object.fromEntries(files) });
  home.sheaf('link', archive, '--automatic', 'true');
  await app.open(archive);
  await app.sees('Everything is saved');
  home.write({ 'work/last.txt': 'written just before the window closed' });
  await app.desktop.close(WINDOW_TITLE);
  const { id } = await until('the saver', () =>
    home.processes().find(({ command }) => command.includes('--background')),
  );
  await until('the save', () => home.log(archive).length === 2, 200_000);

  await pause(2000);
  const before = cpuSeconds(id);
  await pause(IDLE_SECONDS * 1000);
  const share = (100 * (cpuSeconds(id) - before)) / IDLE_SECONDS;
  report(`Saver, ${FILES} files: resident memory`, `${residentMegabytes(id)} MB (target 100)`);
  report(
    `Saver, ${FILES} files: CPU over ${IDLE_SECONDS} idle seconds`,
    `${share.toFixed(3)} % of a core (target 0.1)`,
  );
});
