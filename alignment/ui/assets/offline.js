// With the server down, Streamlit opens a dialog that takes every key. The review page works on, and says so itself.

/**
 * Closes that dialog as it appears, and gives the focus back, so that typing in a field is not taken for commands.
 * @param {HTMLElement} root the review page
 * @param {AbortSignal} signal
 */
export function keepKeysOffline(root, signal) {
  /** @type {EventTarget | null} */
  let focused = null;
  root.addEventListener("focusin", (event) => {
    focused = event.target;
  });
  const refocus = () => focused instanceof HTMLElement && focused.focus({ preventScroll: true });
  /** @type {Element | null} */
  let closing = null;
  const observer = new MutationObserver(() => {
    if (closing?.isConnected) return;
    if (closing) {
      closing = null;
      refocus();
      requestAnimationFrame(refocus);
    }
    const dialog = document.querySelector("[role=dialog]");
    if (!dialog?.textContent?.includes("Connection error")) return;
    const close = dialog.querySelector("button[aria-label=Close]");
    if (!(close instanceof HTMLElement)) return;
    closing = dialog;
    close.click();
  });
  observer.observe(document.body, { childList: true, subtree: true });
  signal.addEventListener("abort", () => observer.disconnect());
}
