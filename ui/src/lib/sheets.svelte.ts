import type { Component } from 'svelte';

/** What every sheet is given. */
export interface SheetProps {
  close: () => void;
}

interface OpenSheet {
  component: Component<SheetProps>;
  props: SheetProps;
}

/** The modal sheets that are open, the topmost last. */
class Sheets {
  stack = $state.raw<OpenSheet[]>([]);

  /** Resolves when the sheet has closed. */
  open<Props extends SheetProps>(component: Component<Props>, props: Omit<Props, 'close'>): Promise<void> {
    return new Promise((closed) => {
      const close = () => {
        this.stack = this.stack.filter((other) => other !== sheet);
        closed();
      };
      const sheet = { component: component as Component<SheetProps>, props: { ...props, close } };
      this.stack = [...this.stack, sheet];
    });
  }
}

export const sheets = new Sheets();
