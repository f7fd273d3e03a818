const MEGABYTE = 1 << 20;

export const SITE_LIMITS = {
  /** Unless the user gives another number. */
  pages: 1000,
  /**
   * The requests allowed per page. Links that lead to no page cost a request too, and a calendar or a search has
   * endless ones.
   */
  requestsAPage: 3,
  pageBytes: 5 * MEGABYTE,
  /** The limit on all that one crawl downloads. */
  siteBytes: 200 * MEGABYTE,
  sitemaps: 20,
  requestsASecond: { remote: 4, local: 20 },
  redirects: 5,
  requestMs: 30_000,
  /** A server that asks for a longer pause than this between two requests is not waited for. */
  longestPauseMs: 120_000,
  failuresInARow: 8,
};
