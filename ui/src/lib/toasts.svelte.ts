import { asError, type EngineError } from '../shell';
import { sentence, sentenceAbout } from './words';

export interface ToastAction {
  label: string;
  run: () => unknown;
}

export interface Toast {
  tone: 'success' | 'info' | 'caution' | 'danger';
  title: string;
  detail?: string;
  actions?: ToastAction[];
}

const SHOWN = 3;
const WARNINGS_LISTED = 3;

export function errorInWords({ path, message, hint }: EngineError): string {
  // The command's flags mean nothing here.
  const advice = hint?.replace(/ \(--[a-z-]+\)/g, '');
  return [path ? sentenceAbout(path, message) : sentence(message), advice].filter(Boolean).join(' ');
}

/** Short messages that say how something went. */
class Toasts {
  shown = $state.raw<Toast[]>([]);
  #warned: Record<string, true> = Object.create(null);

  show(toast: Toast) {
    // A newer outcome replaces an older one, but trouble stays until it is dismissed.
    const kept = this.shown.filter((other) => isTrouble(other) && other.detail !== toast.detail);
    this.shown = [...kept, toast].slice(-SHOWN);
  }

  dismiss(toast: Toast) {
    this.shown = this.shown.filter((other) => other !== toast);
  }

  fail(title: string, thrown: unknown) {
    const error = asError(thrown);
    if (error.code !== 'cancelled') this.show({ tone: 'danger', title, detail: errorInWords(error) });
  }

  /** Runs `work`, and shows its failure under `title` instead of throwing it. */
  async attempt<T>(title: string, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (thrown) {
      this.fail(title, thrown);
    }
  }

  /** Shows each warning once, however often the same file is read. */
  warn(warnings: string[]) {
    const fresh = warnings.filter((warning) => !this.#warned[warning]);
    if (fresh.length === 0) return;
    for (const warning of fresh) this.#warned[warning] = true;
    const rest = fresh.length > WARNINGS_LISTED ? [`And ${fresh.length - WARNINGS_LISTED} more.`] : [];
    const detail = [...fresh.slice(0, WARNINGS_LISTED), ...rest].join('\n');
    this.show({ tone: 'caution', title: 'Worth knowing', detail });
  }
}

export const isTrouble = (toast: Toast) => toast.tone === 'danger' || toast.tone === 'caution';

export const toasts = new Toasts();
