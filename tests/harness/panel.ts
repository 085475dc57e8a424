import type { Desktop } from './desktop';
import type { Home } from './home';
import { until } from './wait';

/** The notifications and the tray of a test's desktop, which has neither until this is started. */
export class Panel {
  private constructor(
    private readonly home: Home,
    private readonly lines: string[],
  ) {}

  static async start(home: Home, desktop: Desktop) {
    return new Panel(home, (await desktop.helper('panel.py')).lines);
  }

  get notifications() {
    return this.#said('notification');
  }

  /** The labels in the latest tray icon's menu, with their numbers. */
  trayMenu() {
    const layout = this.#askMenu('GetLayout', '0', '1', '["label"]');
    const items = [...layout.matchAll(/\((\d+), \{'label': <'([^']*)'>/g)];
    return new Map(items.map(([, id = '', label = '']) => [label, id]));
  }

  trayShows(label: string) {
    return until(`“${label}” in the tray`, () => this.trayMenu().get(label));
  }

  async choose(label: string) {
    this.#askMenu('Event', await this.trayShows(label), 'clicked', '<0>', '0');
  }

  #said(kind: string) {
    return this.lines.filter((line) => line.startsWith(kind)).map((line) => line.slice(kind.length + 1));
  }

  #askMenu(method: string, ...args: string[]) {
    const address = ['--session', `--dest=${this.#said('tray').at(-1)}`, '--object-path=/MenuBar'];
    return this.home.run('gdbus', 'call', ...address, `--method=com.canonical.dbusmenu.${method}`, ...args);
  }
}
