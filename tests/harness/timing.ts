/** What the benchmarks of the window share. */

/** Runs in the page: times the next click, to the first frame that shows each selector with its text. */
export const TIME_CLICK = `const targets = arguments[0];
window.timed = new Promise((done) => addEventListener('click', ({ timeStamp }) => done(Promise.all(targets.map(([selector, text]) =>
  new Promise((painted) => {
    const look = () => document.querySelector(selector)?.textContent.includes(text)
      ? setTimeout(() => painted(performance.now() - timeStamp)) : requestAnimationFrame(look);
    requestAnimationFrame(look);
  })))), { once: true, capture: true }));`;

export const median = (values: number[]) =>
  Math.round(values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN);
export const report = (label: string, value: string) => console.log(`${label.padEnd(58)}${value}`);
