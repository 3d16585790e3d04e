// The second half of a double click must not reach whatever the first half has brought under the pointer.

const CHANGING = '[class*="st-key-do-"] button';
const SIZE_PX = 28;
const QUIET_MS = 600;
const LONGEST_MS = 5000;

/**
 * Covers the spot until the page has answered and stood still for a moment, or the pointer moves on.
 * @param {MouseEvent} click
 * @param {Element} button
 */
function cover(click, button) {
  const shield = document.createElement("div");
  shield.className = "align-shield";
  shield.style.cssText = `position: fixed; z-index: 2147483647; cursor: progress; width: ${SIZE_PX}px;
    height: ${SIZE_PX}px; left: ${click.clientX - SIZE_PX / 2}px; top: ${click.clientY - SIZE_PX / 2}px`;
  shield.addEventListener("mouseleave", () => shield.remove());
  document.body.append(shield);
  const watch = setInterval(() => {
    if (button.isConnected && performance.now() - click.timeStamp < LONGEST_MS) return;
    clearInterval(watch);
    setTimeout(() => shield.remove(), QUIET_MS);
  }, 50);
}

/** @param {MouseEvent} click */
function guard(click) {
  const button = click.target instanceof Element ? click.target.closest(CHANGING) : null;
  if (!button) return;
  if (click.detail > 1) {
    click.preventDefault();
    click.stopPropagation();
  } else if (click.detail === 1) cover(click, button);
}

export default function () {
  // Adding the same listener again does nothing.
  document.addEventListener("click", guard, true);
}
