import { uploadFile } from "../imports";

export async function populate({ server, shop }) {
  const upload = (query = "") => uploadFile(server, shop, "contacts", "email\nimported@example.com\nnobody\n", query);
  const imports = await upload();
  await server.drain(shop.id);
  const draft = () => upload("&start=false");
  return { imports, "imports.preview": await draft(), "imports.start": await draft(), "imports.cancel": await draft() };
}
