// The entry of `millrace/sdk`. It stands outside src/sdk because the built-in nodes import that folder.
export { nodes } from "@/nodes/registry";
export * from "@/sdk";
