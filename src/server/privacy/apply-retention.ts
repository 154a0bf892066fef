export const applyRetention = (): Promise<Date | null> => Promise.resolve(null);
