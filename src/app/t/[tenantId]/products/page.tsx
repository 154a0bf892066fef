import { ProductsScreen } from "@/features/commerce/products/products-screen";

export const metadata = { title: "Products" };

export default function Page() {
  return <ProductsScreen />;
}
