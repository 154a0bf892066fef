import type * as Sdk from "@aws-sdk/client-kms";
import type { KeyName } from "../master-key";
import { KMS_TIMEOUT_MS, type KmsClient, loadSdk } from "./kms-client";

export type AwsOptions = Sdk.KMSClientConfig;

export async function connectToAws(KeyId: string, options?: AwsOptions): Promise<KmsClient> {
  const { KMSClient, EncryptCommand, DecryptCommand } = await loadSdk<typeof Sdk>("@aws-sdk/client-kms");
  const client = new KMSClient({ region: KeyId.split(":")[3], maxAttempts: 2, ...options });
  const about = ({ tenantId, purpose, version }: KeyName) => ({
    KeyId,
    EncryptionContext: { tenantId, purpose, version: `${version}` },
  });
  const inTime = () => ({ abortSignal: AbortSignal.timeout(KMS_TIMEOUT_MS) });
  return {
    encrypt: async (of, Plaintext) =>
      (await client.send(new EncryptCommand({ ...about(of), Plaintext }), inTime())).CiphertextBlob,
    decrypt: async (of, CiphertextBlob) =>
      (await client.send(new DecryptCommand({ ...about(of), CiphertextBlob }), inTime())).Plaintext,
  };
}
