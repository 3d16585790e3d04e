// Requests to the workbench's server.

const PATIENCE_MS = 15000;

/** The server answered, and its message is meant for the reviewer. */
export class Refusal extends Error {}

export class Connection {
  /** The ticket says who asks, and about which review. The page brings a new one after a restart. */
  use(url, ticket) {
    this.url = url;
    this.ticket = ticket;
  }

  async ask(question, values = {}) {
    const response = await fetch(`${this.url}/${question}`, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-Ticket": this.ticket },
      body: JSON.stringify(values),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    if (response.status === 401) this.onExpired?.();
    if (response.status === 409) throw new Refusal((await response.json()).error);
    if (response.status === 500) throw new Refusal("The workbench ran into a fault; tell the person who runs it.");
    if (!response.ok) throw new Error(`The server answered ${response.status}.`);
    return response.json();
  }
}

/** Makes a task run once at a time. Calls that come meanwhile make it run once more. */
export function oneAtATime(task) {
  let running = false;
  let again = false;
  return async () => {
    again = true;
    if (running) return;
    running = true;
    try {
      while (again) {
        again = false;
        await task();
      }
    } finally {
      running = false;
    }
  };
}

export const explain = (error) => (error instanceof Refusal ? error.message : "No connection to the workbench.");
