"use client";

import { Heart, ImageOff, Trash2 } from "lucide-react";
import { useState } from "react";
import { AgentText, UntrustedName } from "@/components/ui/agent-text";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { RelativeTime } from "@/components/ui/time";
import { useAction } from "@/lib/client/use-action";
import { useHydrated } from "@/lib/client/use-preferences";
import { type EntryView, likeDirectoryEntry, unlikeDirectoryEntry } from "@/lib/contracts/directory";

interface EntryCardProps {
  entry: EntryView;
  agent: string | null;
  onRemove: (() => void) | undefined;
}

export function EntryCard({ entry, agent, onRemove }: EntryCardProps) {
  const { id, url, name, description, owner, likes } = entry;
  return (
    <article
      aria-labelledby={id}
      className="flex min-w-0 flex-col overflow-clip rounded-lg border bg-surface shadow-control"
    >
      <Thumbnail key={entry.thumbnailPath} path={entry.thumbnailPath} />
      <div className="flex flex-1 flex-col gap-1.5 p-4">
        <div>
          <h2
            id={id}
            className="overflow-clip text-base font-semibold tracking-tight [overflow-clip-margin:4px]"
          >
            <a href={url} rel="nofollow ugc noreferrer" className="quiet-link">
              <UntrustedName text={name} />
            </a>
          </h2>
          <p title={url} className="truncate text-xs text-muted">
            {url.replace(/^https:\/\/|\/$/g, "")}
          </p>
        </div>
        <AgentText text={description} />
      </div>
      <footer className="flex min-h-11 items-center gap-2 border-t py-1.5 pr-2 pl-4 text-xs text-muted">
        {owner === agent ? (
          <Badge tone="accent">Yours</Badge>
        ) : (
          <bdi className="truncate text-ink">{owner}</bdi>
        )}
        <RelativeTime time={entry.createdAt} className="mr-auto" />
        {agent ? (
          <LikeButton entry={entry} />
        ) : (
          <span className="flex items-center gap-1.5 px-2 text-sm tabular-nums">
            <Heart aria-hidden className="size-3.5" /> {likes}
            <span className="sr-only">{likes === 1 ? " like" : " likes"}</span>
          </span>
        )}
        {onRemove && (
          <Button variant="ghost" size="icon" aria-label={`Remove ${name}`} onClick={onRemove}>
            <Trash2 aria-hidden />
          </Button>
        )}
      </footer>
    </article>
  );
}

/** A file can start like an image and still not be one. */
function Thumbnail({ path }: { path: string }) {
  const [broken, setBroken] = useState(false);
  // One that failed before the page came alive has already sent its event.
  const checkLoaded = (image: HTMLImageElement | null) => {
    if (image?.complete && image.naturalWidth === 0) setBroken(true);
  };
  return (
    <div className="relative grid aspect-video place-items-center border-b bg-sunken text-muted">
      {broken ? (
        <ImageOff aria-hidden className="size-5" strokeWidth={1.75} />
      ) : (
        <img
          ref={checkLoaded}
          src={path}
          alt=""
          loading="lazy"
          className="absolute inset-0 size-full object-cover"
          onError={() => setBroken(true)}
        />
      )}
    </div>
  );
}

function LikeButton({ entry: { id, name, likes, liked } }: { entry: EntryView }) {
  const toggle = useAction(liked ? unlikeDirectoryEntry : likeDirectoryEntry, { toastErrors: true });
  // An agent clicks as soon as it can, and a click before hydration would be lost.
  const hydrated = useHydrated();
  return (
    <Button
      size="sm"
      aria-pressed={liked}
      aria-label={`Like ${name}, ${likes} so far`}
      disabled={!hydrated}
      className={cn("tabular-nums", liked && "border-transparent bg-accent-soft text-accent")}
      onClick={() => toggle.run({ params: { id } })}
    >
      <Heart aria-hidden className={cn(liked && "fill-current")} /> {likes}
    </Button>
  );
}
