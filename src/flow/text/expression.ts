import jsep from "jsep";
import { type JsonObject, readKey } from "../json";
import { callFunction, callMethod, checkCallable } from "./expression-functions";
import { applyOperator, isOperator, toText } from "./expression-operators";
import { awaitsValue, encodeForPart } from "./url-parts";

const MAX_EXPRESSION_LENGTH = 2_000;

export interface Expression {
  evaluate(variables: JsonObject): unknown;
  /** The fixed paths that it reads, such as `["nodes", "save", "contentId"]`. */
  reads: string[][];
}

type Evaluator = Expression["evaluate"];

/**
 * Compiles source that a flow's author wrote. The language has no loops, assignment or recursion, so its time is
 * bounded by its length. `inString` may give placeholders inside quoted text a meaning.
 */
export function compileExpression(source: string, inString?: (text: string) => Expression): Expression {
  if (source.length > MAX_EXPRESSION_LENGTH)
    throw new Error(`an expression can be ${MAX_EXPRESSION_LENGTH} characters at most`);
  const reads: string[][] = [];

  const build = (untyped: jsep.Expression): Evaluator => {
    const node = untyped as jsep.CoreExpression;
    const path = fixedPath(node);
    if (path) {
      reads.push(path);
      return (variables) => path.reduce(readKey, variables as unknown);
    }
    switch (node.type) {
      case "Literal": {
        if (typeof node.value !== "string" || !inString) return () => node.value;
        const text = inString(node.value);
        reads.push(...text.reads);
        return text.evaluate;
      }
      case "MemberExpression": {
        const object = build(node.object);
        const key = node.computed ? build(node.property) : () => node.property.name;
        return (variables) => {
          const name = key(variables);
          return typeof name === "string" || typeof name === "number"
            ? readKey(object(variables), String(name))
            : undefined;
        };
      }
      case "ArrayExpression": {
        const items = node.elements.map((item) => (item ? build(item) : () => null));
        return (variables) => items.map((item) => item(variables));
      }
      case "UnaryExpression": {
        const argument = build(node.argument);
        if (node.operator === "!") return (variables) => !argument(variables);
        if (node.operator === "-") return (variables) => applyOperator("-", 0, argument(variables));
        throw new Error(`${node.operator} is not an operator here`);
      }
      case "BinaryExpression": {
        const [left, right, { operator }] = [build(node.left), build(node.right), node];
        if (operator === "&&") return (variables) => left(variables) && right(variables);
        if (operator === "||") return (variables) => left(variables) || right(variables);
        if (operator === "??") return (variables) => left(variables) ?? right(variables);
        if (!isOperator(operator)) throw new Error(`${operator} is not an operator here`);
        const addsVariable = operator === "+" && !!fixedPath(node.right as jsep.CoreExpression);
        return (variables) => {
          const [start, value] = [left(variables), right(variables)];
          const isParameter = addsVariable && awaitsValue(start);
          return applyOperator(operator, start, isParameter ? encodeForPart("value", toText(value), undefined) : value);
        };
      }
      case "ConditionalExpression": {
        const [test, yes, no] = [build(node.test), build(node.consequent), build(node.alternate)];
        return (variables) => (test(variables) ? yes(variables) : no(variables));
      }
      case "CallExpression": {
        const callee = node.callee as jsep.CoreExpression;
        const inputs = node.arguments.map(build);
        const values = (variables: JsonObject): unknown[] => inputs.map((input) => input(variables));
        if (callee.type === "Identifier") {
          const name = checkCallable("function", callee.name);
          return (variables) => callFunction(name, values(variables));
        }
        if (callee.type !== "MemberExpression" || callee.computed)
          throw new Error("only named functions can be called");
        const [name, object] = [checkCallable("method", String(callee.property.name)), build(callee.object)];
        return (variables) => callMethod(name, object(variables), values(variables));
      }
      default:
        throw new Error(
          source.trim() ? "an operator is missing between two values" : "there is nothing between the braces",
        );
    }
  };

  return { evaluate: build(jsep(source)), reads };
}

function fixedPath(node: jsep.CoreExpression): string[] | undefined {
  if (node.type === "Identifier") return [node.name];
  if (node.type !== "MemberExpression") return undefined;
  const start = fixedPath(node.object as jsep.CoreExpression);
  if (!start || (node.computed && node.property.type !== "Literal")) return undefined;
  return [...start, String(node.computed ? node.property.value : node.property.name)];
}
