// Comments that are typed but not yet part of a decision. They stay with their terms, also over a reload.

export class Drafts {
  /** @param {string} scope names the workspace, the review and the reviewer */
  constructor(scope) {
    this.prefix = `align/drafts/1/${scope}/`;
    /** @type {Map<string, string>} for browsers that forbid storage */
    this.texts = new Map();
  }

  /** @param {string} term */
  get(term) {
    try {
      return this.texts.get(term) ?? localStorage.getItem(this.prefix + term) ?? "";
    } catch {
      return "";
    }
  }

  /**
   * @param {string} term
   * @param {string} text
   */
  set(term, text) {
    this.texts.set(term, text);
    try {
      if (text) localStorage.setItem(this.prefix + term, text);
      else localStorage.removeItem(this.prefix + term);
    } catch {
      // It then lasts until the page is closed.
    }
  }
}
