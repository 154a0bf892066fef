/** The sign-in address that leads on to a page, by default the one now open. */
export function signInPath(next = location.pathname + location.search): string {
  return next === "/" ? "/sign-in" : `/sign-in?${new URLSearchParams({ next })}`;
}

/** Where to go after signing in. Anyone can write the link, so it may only lead within this site. */
export function returnUrl(): string {
  const next = new URLSearchParams(location.search).get("next");
  if (!next || !URL.canParse(next, location.origin)) return "/";
  const url = new URL(next, location.origin);
  return url.origin === location.origin ? url.href : "/";
}
