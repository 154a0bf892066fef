import { ProductScreen } from "@/features/commerce/products/product-screen";

export const metadata = { title: "Product" };

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  return <ProductScreen key={id} id={id} />;
}
