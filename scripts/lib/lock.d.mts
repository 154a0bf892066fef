export function tryLock(folder: string): { release(): void } | { holder: number };
