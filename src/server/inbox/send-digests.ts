export const sendDigests = (): Promise<Date | null> => Promise.resolve(null);
