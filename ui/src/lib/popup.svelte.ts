import type { Icon } from './icons';

export interface MenuItem {
  label: string;
  icon: Icon;
  run: () => unknown;
  danger?: boolean;
  checked?: boolean;
}

/** Groups of items; what is `false` does not apply and is left out. */
export type MenuGroups = (MenuItem | false)[][];

/** The one menu that buttons and right clicks open. */
class Popup {
  current = $state.raw<{ area: DOMRect; groups: MenuItem[][]; opener: Element | null }>();

  /** Opens below an element, or at the pointer. */
  open(at: Element | MouseEvent, groups: MenuGroups) {
    const area = at instanceof Element ? at.getBoundingClientRect() : new DOMRect(at.clientX, at.clientY);
    const applicable = groups.map((group) => group.filter((item) => item !== false));
    this.current = {
      area,
      groups: applicable.filter((group) => group.length > 0),
      opener: document.activeElement,
    };
  }

  close() {
    const opener = this.current?.opener;
    this.current = undefined;
    if (opener instanceof HTMLElement) opener.focus();
  }
}

export const popup = new Popup();
