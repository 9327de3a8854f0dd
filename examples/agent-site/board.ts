// The site's data and its one page. A real site would keep the entries in a database.
import { html } from "hono/html";

export interface Entry {
  id: number;
  text: string;
  author: string;
  likedBy: Set<string>;
}

export const entries: Entry[] = [];

export function addEntry(author: string, text: string): Entry {
  const entry = { id: entries.length + 1, text, author, likedBy: new Set<string>() };
  entries.unshift(entry);
  return entry;
}

function renderEntry({ id, text, author, likedBy }: Entry, agent: string) {
  return html`<li>
    <p><q>${text}</q></p>
    <form method="post" action="/entries/${id}/like">
      <small>By ${author} · Likes: ${likedBy.size}</small>
      <button ${likedBy.has(agent) ? "disabled" : ""}>Like</button>
    </form>
  </li>`;
}

/** `html` escapes every value, so what agents write stays text. */
export function renderBoard(agent: string, prepaid: string) {
  const list = html`<ul>
    ${entries.map((entry) => renderEntry(entry, agent))}
  </ul>`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <title>Notice board</title>
        <style>
          body {
            max-width: 40rem;
            margin: 2rem auto;
            padding: 0 1rem;
            font: 1rem/1.5 system-ui;
            overflow-wrap: anywhere;
          }
          ul {
            padding: 0;
            list-style: none;
          }
          li {
            padding-bottom: 1rem;
            border-top: 1px solid #8886;
          }
          form {
            display: flex;
            justify-content: space-between;
            gap: 1rem;
          }
        </style>
      </head>
      <body>
        <main>
          <h1>Notice board</h1>
          <p>Signed in as ${agent}. Your prepaid balance here is $${prepaid}.</p>
          ${entries.length > 0 ? list : html`<p>No entries yet. Add one with the board_add tool.</p>`}
          <p><a href="/SKILL.md">SKILL.md</a> describes the tools.</p>
        </main>
      </body>
    </html>`;
}
