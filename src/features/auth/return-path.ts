/** The sign-in address that leads back to the page now open. */
export function signInPath(): string {
  const here = location.pathname + location.search;
  return here === "/" ? "/sign-in" : `/sign-in?${new URLSearchParams({ next: here })}`;
}

/** Where to go after signing in. Anyone can write the link, so it may only lead within this site. */
export function returnUrl(): string {
  const next = new URLSearchParams(location.search).get("next");
  if (!next || !URL.canParse(next, location.origin)) return "/";
  const url = new URL(next, location.origin);
  return url.origin === location.origin ? url.href : "/";
}
