import { hash } from 'node:crypto';
import { LOCAL_USERS } from '../service/local-users.ts';

const STYLE = `
:root { color-scheme: light dark; --page: #f6f5f2; --card: #fff; --text: #1b1a18; --soft: #5d5a54; --line: #8b877f;
  --accent: #1b1a18; --on-accent: #fff; --note: #fdf0cf; --on-note: #634500; --fault: #b3261e; }
@media (prefers-color-scheme: dark) { :root { --page: #121214; --card: #1c1c20; --text: #f0efec; --soft: #aaa8a3;
  --line: #74737a; --accent: #f0efec; --on-accent: #121214; --note: #3a2e0f; --on-note: #f6d787; --fault: #ffaaa2; } }
* { box-sizing: border-box; }
body { margin: 0; min-height: 100vh; display: grid; place-items: center; padding: 1rem; background: var(--page);
  color: var(--text); font: 1rem/1.5 system-ui, sans-serif; }
main { width: 100%; max-width: 27rem; padding: 2rem; border-radius: 1rem; background: var(--card);
  box-shadow: 0 1px 2px #0002, 0 12px 40px #0001; }
h1 { margin: 1rem 0 .25rem; font-size: 1.5rem; letter-spacing: -.01em; }
p { margin: 0 0 1.5rem; color: var(--soft); }
a { color: inherit; }
form { display: grid; gap: .5rem; }
form + form { margin-top: 1.5rem; }
label { font-weight: 600; }
input, button { width: 100%; padding: .65rem .9rem; border: 1px solid var(--line); border-radius: .6rem;
  background: none; color: inherit; font: inherit; }
button { cursor: pointer; font-weight: 600; text-align: start; }
button:hover { border-color: var(--accent); box-shadow: 0 0 0 1px var(--accent); }
small { display: block; color: var(--soft); font-size: .875rem; font-weight: 400; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
.primary { border-color: var(--accent); background: var(--accent); color: var(--on-accent); text-align: center; }
.note { padding: .25rem .7rem; border-radius: 1rem; background: var(--note); color: var(--on-note);
  font-size: .8125rem; font-weight: 600; }
.option { display: flex; align-items: center; gap: .5rem; font-size: .875rem; font-weight: 400; }
.option input { width: auto; margin: 0; }
.fault { color: var(--fault); }
`;

export const PAGE_HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'cache-control': 'no-store',
  'content-security-policy': `default-src 'none'; style-src 'sha256-${hash('sha256', STYLE, 'base64')}'; img-src data:; base-uri 'none'; frame-ancestors 'none'`,
};

export const escape = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

export function page(title: string, content: string, label = 'Local test sign-in'): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<main>
<span class="note">${label}</span>
<h1>${title}</h1>
${content}
</main>
</body>
</html>
`;
}

/** `refusedEmail` is shown again, with the reason. */
export function signInPage(refusedEmail?: string): string {
  const users = Object.values(LOCAL_USERS).map(
    ({ email, name }) => `<button name="email" value="${email}">${name ?? ''} <small>${email}</small></button>`,
  );
  const [state, hint] =
    refusedEmail === undefined
      ? ['', '<small id="hint">A new address gets a new account on the free plan.</small>']
      : [
          ` value="${escape(refusedEmail)}" aria-invalid="true" autofocus`,
          '<small id="hint" class="fault" role="alert">Enter an address such as name@example.com.</small>',
        ];
  return page(
    'Sign in to Stemhouse',
    `<p>This page stands in for a real identity provider. It needs no password and works only on this computer.</p>
<form method="post" aria-label="Ready-made users">
${users.join('\n')}
</form>
<form method="post" aria-label="Any other user">
<label for="email">Or use any email</label>
<input id="email" name="email" type="email" autocomplete="email" required aria-describedby="hint"${state}>
${hint}
<label class="option"><input type="checkbox" name="unverified"> Leave the address unverified</label>
<button class="primary">Sign in</button>
</form>`,
  );
}

export function failurePage(reason: string, serviceUrl: string): string {
  return page(
    'This sign-in cannot continue',
    `<p>${escape(reason)}</p>\n<a href="${escape(serviceUrl)}">Back to Stemhouse</a>`,
  );
}
