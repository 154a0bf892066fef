export const rotateKeys = (): Promise<Date | null> => Promise.resolve(null);
