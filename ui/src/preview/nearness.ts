import type { Attachment } from 'svelte/attachments';

/** Tells whether an element is in sight in its `.scroller`, or within a screen of that. */
export function nearness(tell: (isNear: boolean) => void): Attachment {
  return (element) => {
    const hear = (entries: IntersectionObserverEntry[]) => tell(entries.at(-1)?.isIntersecting ?? false);
    const observer = new IntersectionObserver(hear, {
      root: element.closest('.scroller'),
      rootMargin: '100% 0px',
    });
    observer.observe(element);
    return () => observer.disconnect();
  };
}
