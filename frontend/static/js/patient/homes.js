// A phone may hold several sign-ins. The pages of each are under an address of its own, its home.

/** The first page. It is the patient's own home, or else the page that asks whom this is for. */
export const START = "/me/";

/** @param {string} path */
export const homeOf = (path) => path.match(/^\/me\/for\/[^/]+\//)?.[0] ?? START;

/** Build every address from this one, so that it stays with the patient whose page this is. */
export const HOME = homeOf(location.pathname);
