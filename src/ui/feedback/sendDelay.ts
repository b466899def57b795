/** What is to be shown leaves the extension host only while it is idle, so further work waits this long after it. */
export const SENDING_MS = 30;
