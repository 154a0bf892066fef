import { useReactFlow, type Node } from "@xyflow/react";
import { useEffect, useEffectEvent, type RefObject } from "react";
import type { BoardOverlay } from "./to-board";
import { shiftInto } from "./geometry";

const READABLE_ZOOM = 0.7;
const MARGIN = 40;

const glide = () => ({ duration: matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 200 });

/** Moves the view only to show what the person has just asked for. */
export function useCamera(
  frame: RefObject<HTMLElement | null>,
  nodes: Node[],
  selectedId: string | null,
  path: BoardOverlay["path"],
) {
  const { getViewport, setViewport, fitView } = useReactFlow();

  function reveal(id: string | null | undefined) {
    const node = nodes.find((candidate) => candidate.id === id);
    if (!node || !frame.current) return;
    const { x, y, zoom } = getViewport();
    const [left, top] = [x + node.position.x * zoom, y + node.position.y * zoom];
    const dx = shiftInto(left, left + (node.width ?? 0) * zoom, frame.current.clientWidth);
    const dy = shiftInto(top, top + (node.height ?? 0) * zoom, frame.current.clientHeight);
    if (dx || dy) void setViewport({ x: x + dx, y: y + dy, zoom }, { ...glide(), interpolate: "linear" });
  }

  /** Shows the whole flow if its text stays readable, and otherwise its top. */
  async function start() {
    const { clientWidth: width = 0, clientHeight: height = 0 } = frame.current ?? {};
    const left = Math.min(...nodes.map(({ position }) => position.x));
    const right = Math.max(...nodes.map((node) => node.position.x + (node.width ?? 0)));
    const bottom = Math.max(...nodes.map((node) => node.position.y + (node.height ?? 0)));
    const fitting = Math.min((width - MARGIN * 2) / (right - left), (height - MARGIN * 2) / bottom);
    const zoom = Math.min(1, Math.max(READABLE_ZOOM, fitting));
    const centre = (right - left) * zoom < width ? (left + right) / 2 : 0;
    await setViewport({ x: width / 2 - centre * zoom, y: width < 640 ? MARGIN + 24 : MARGIN, zoom });
    reveal(selectedId);
  }

  const selected = nodes.find(({ id }) => id === selectedId)?.position;
  const revealSelected = useEffectEvent(() => reveal(selectedId));
  useEffect(() => revealSelected(), [selectedId, selected?.x, selected?.y]);

  const route = JSON.stringify(path);
  const showPath = useEffectEvent(() => {
    const passed = path?.map(({ nodeId }) => ({ id: nodeId })) ?? [];
    if (passed.length > 0) void fitView({ nodes: passed, maxZoom: 1, minZoom: 0.3, padding: 0.25, ...glide() });
  });
  useEffect(() => showPath(), [route]);

  return { start, reveal, showAll: () => fitView({ maxZoom: 1, ...glide() }) };
}
