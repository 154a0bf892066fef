export const TOPICS = [
  { topic: "order.created", label: "Order created" },
  { topic: "order.updated", label: "Order updated" },
  { topic: "order.deleted", label: "Order deleted" },
  { topic: "order.restored", label: "Order restored" },
  { topic: "product.created", label: "Product created" },
  { topic: "product.updated", label: "Product updated" },
  { topic: "product.deleted", label: "Product deleted" },
  { topic: "product.restored", label: "Product restored" },
  { topic: "customer.created", label: "Customer created" },
  { topic: "customer.updated", label: "Customer updated" },
];
