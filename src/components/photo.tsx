"use client";

import clsx from "clsx";
import { Package } from "lucide-react";
import { useState } from "react";

const SIZES = { xs: "size-5 rounded-sm", sm: "size-8 rounded-md", md: "size-11 rounded-lg", lg: "size-40 rounded-xl" };

/** A product's photo, or an icon if it has none that loads. Its name always stands beside it, so it has no text. */
export function Photo({ src, size }: { src: string | null | undefined; size: keyof typeof SIZES }) {
  const [failed, setFailed] = useState<string>();
  const box = clsx("shrink-0 border", SIZES[size]);
  if (!src || src === failed) {
    return (
      <span className={clsx(box, "bg-subtle text-muted grid place-items-center")}>
        <Package className="size-1/2 max-h-10" strokeWidth={1.5} />
      </span>
    );
  }
  return (
    <img
      loading="lazy"
      decoding="async"
      referrerPolicy="no-referrer"
      src={src}
      alt=""
      className={clsx(box, "bg-white object-cover")}
      onError={() => setFailed(src)}
    />
  );
}
