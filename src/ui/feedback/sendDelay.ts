// The pause that lets an update reach the window.

/** What is to be shown leaves the extension host only while it is idle, so further work waits this long after it. */
export const SEND_DELAY_MS = 30;
