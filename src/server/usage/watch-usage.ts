export const watchUsage = (): Promise<Date | null> => Promise.resolve(null);
