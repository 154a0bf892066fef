import type { DragEvent } from "react";
import type { Command, Placing } from "../commands";

/** Props for something that can be dragged onto the canvas, which takes the drop. */
export function dragToPlace(run: (command: Command) => void, placing: Placing) {
  return {
    draggable: true,
    onDragStart(event: DragEvent) {
      // Safari starts no drag that carries nothing.
      event.dataTransfer.setData("application/x-millrace", placing.kind);
      run({ do: "hold", placing });
    },
    onDragEnd: () => run({ do: "hold", placing: null }),
  };
}
