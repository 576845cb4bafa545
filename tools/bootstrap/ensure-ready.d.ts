export function ensureReady(): void
