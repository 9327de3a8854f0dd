import { paymentTool, pricedTool } from "@outlay/sdk/openai";
import { z } from "zod";
import { bookArguments, bookFlight, fareOf, searchArguments, searchFlights } from "../travel-desk";

export const travelTools = [
  pricedTool({
    definition: {
      type: "function",
      name: "search_flights",
      description: "List flights and their fares.",
      parameters: z.toJSONSchema(searchArguments),
      strict: true,
    },
    parse: (args) => searchArguments.parse(args),
    price: "0.05",
    to: "flight-search",
    run: searchFlights,
  }),
  pricedTool({
    definition: {
      type: "function",
      name: "book_flight",
      description: "Book one of the listed flights.",
      parameters: z.toJSONSchema(bookArguments),
      strict: true,
    },
    parse: (args) => bookArguments.parse(args),
    price: fareOf,
    to: "airline",
    run: bookFlight,
  }),
  paymentTool(),
];
