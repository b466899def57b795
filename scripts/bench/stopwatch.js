/* global document, addEventListener, requestAnimationFrame */

const TIMEOUT = 120_000;

/** Runs in the page, so that the driver's round trips are not in the figure. */
function arm({ event, selector, text, timeout }) {
  const isShown = () =>
    [...document.querySelectorAll(selector)].some(
      (label) => label.textContent.includes(text) && label.checkVisibility(),
    );
  if (isShown()) throw new Error(`"${text}" is already shown.`);

  const elapsed = new Promise((resolve, reject) => {
    function onFrame(start) {
      if (isShown()) {
        // A frame callback runs just before the paint, and a message posted from it just after.
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now() - start);
        port2.postMessage(null);
      } else {
        requestAnimationFrame(() => onFrame(start));
      }
    }
    const begin = ({ timeStamp }) => requestAnimationFrame(() => onFrame(timeStamp));
    addEventListener(event, begin, { capture: true, once: true });
    setTimeout(() => reject(new Error(`"${text}" did not appear.`)), timeout);
  });
  return { elapsed };
}

/** Milliseconds from the DOM `event` that `act` causes until an element that `selector` names is painted with `text`. */
async function timeUntilPainted(page, { event, selector, text }, act) {
  const stopwatch = await page.evaluateHandle(arm, { event, selector, text, timeout: TIMEOUT });
  await act();
  return stopwatch.evaluate(({ elapsed }) => elapsed);
}

module.exports = { timeUntilPainted };
