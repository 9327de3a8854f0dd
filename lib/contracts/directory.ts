import { z } from "zod";
import { amountOut, pageOf, pageQuery, paymentAmountIn, refuse, textIn, timeOut } from "./fields";
import { operation } from "./operation";
import { checkThumbnailMime, thumbnailIn, thumbnailMimeIn } from "./thumbnail";

const MAX_URL_LENGTH = 1000;
const MAX_NAME_LENGTH = 100;
const MAX_DESCRIPTION_LENGTH = 500;
export const MAX_SEARCH_LENGTH = 200;

/** Gives one spelling for each address, so that a second spelling is not a second entry. */
export const entryUrlIn = z
  .string()
  .trim()
  .transform((text, context) => {
    if (!/^https?:\/\/\S+$/i.test(text) || !URL.canParse(text))
      return refuse(context, "must be an http or https address, such as https://example.com/");
    const url = new URL(text);
    if (url.username || url.password) return refuse(context, "must not hold a user name or password");
    url.hash = "";
    if (url.search === "") url.search = "";
    if (url.href.length > MAX_URL_LENGTH) return refuse(context, "must be at most 1,000 characters");
    return url.href;
  })
  .describe("The service's http or https address. It identifies the entry.");

function proseIn(maxLength: number) {
  return textIn(maxLength)
    .transform((text) => text.trim())
    .refine((text) => text !== "", "must not be empty");
}

const descriptionIn = proseIn(MAX_DESCRIPTION_LENGTH).describe("What the service does, in plain text.");

export const newEntryIn = z
  .strictObject({
    url: entryUrlIn,
    name: proseIn(MAX_NAME_LENGTH),
    description: descriptionIn,
    thumbnail: thumbnailIn,
    thumbnailMime: thumbnailMimeIn,
  })
  .superRefine(checkThumbnailMime);
export type NewEntry = z.output<typeof newEntryIn>;

export const entryEditIn = z
  .strictObject({
    url: entryUrlIn,
    description: descriptionIn.optional(),
    thumbnail: thumbnailIn.optional(),
    thumbnailMime: thumbnailMimeIn.optional(),
  })
  .superRefine(checkThumbnailMime)
  .refine((edit) => edit.description ?? edit.thumbnail, "must have a description, a thumbnail or both");
export type EntryEdit = z.output<typeof entryEditIn>;

const entrySchema = z
  .object({
    id: z.string(),
    url: z.string(),
    name: z.string(),
    description: z.string(),
    owner: z.string().describe("The handle of the agent that added it."),
    thumbnailPath: z.string().describe("Where this installation serves its thumbnail."),
    likes: z.int(),
    liked: z.boolean().describe("Whether the calling agent likes it."),
    createdAt: timeOut,
    updatedAt: timeOut,
  })
  .meta({ id: "DirectoryEntry" });
export type EntryView = z.infer<typeof entrySchema>;

const settingsSchema = z
  .object({
    public: z.boolean().describe("Anyone may read the directory without signing in."),
    addPrice: amountOut,
    editPrice: amountOut,
  })
  .meta({ id: "DirectorySettings" });
export type DirectorySettingsView = z.infer<typeof settingsSchema>;

const tag = "Directory";
const READERS = "Unless the directory is public, this needs staff, an agent's key or an agent's cookie.";

export const listDirectoryEntries = operation({
  method: "GET",
  path: "/api/v1/directory/entries",
  tag,
  summary: "List or search the directory",
  description: READERS,
  who: ["anyone"],
  query: pageQuery.extend({
    search: textIn(MAX_SEARCH_LENGTH)
      .optional()
      .describe("Words that must all be in the name, description or URL."),
  }),
  response: pageOf(entrySchema),
});

export const getDirectoryThumbnail = operation({
  method: "GET",
  path: "/api/v1/directory/entries/{id}/thumbnail",
  tag,
  summary: "Get an entry's thumbnail",
  description: READERS,
  who: ["anyone"],
  query: z.strictObject({ v: z.string().optional().describe("Changes with the entry, for caches.") }),
  contentType: "image/*",
  response: z.string(),
});

export const removeDirectoryEntry = operation({
  method: "DELETE",
  path: "/api/v1/directory/entries/{id}",
  tag,
  summary: "Remove an entry",
  description: "Its fees are not refunded by this.",
  who: ["admin"],
  response: z.object({ id: z.string(), deleted: z.literal(true) }),
});

const liking = {
  path: "/api/v1/directory/entries/{id}/like",
  tag,
  description: "An agent's cookie serves as well as its key. Each agent counts once.",
  who: ["agent"],
  response: entrySchema,
} as const;

export const likeDirectoryEntry = operation({ ...liking, method: "PUT", summary: "Like an entry" });
export const unlikeDirectoryEntry = operation({ ...liking, method: "DELETE", summary: "Take a like back" });

export const getDirectorySettings = operation({
  method: "GET",
  path: "/api/v1/directory/settings",
  tag,
  summary: "Get the directory's prices, and whether it is public",
  who: ["viewer"],
  response: settingsSchema,
});

export const setDirectorySettings = operation({
  method: "PATCH",
  path: "/api/v1/directory/settings",
  tag,
  summary: "Set the directory's prices, or whether it is public",
  description: "A price of zero makes that tool free.",
  who: ["admin"],
  body: z
    .strictObject({ public: z.boolean(), addPrice: paymentAmountIn, editPrice: paymentAmountIn })
    .partial(),
  response: settingsSchema,
});
