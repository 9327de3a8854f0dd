// The paid service that the agent examples use. It books nothing real: put your own calls here.
import { z } from "zod";

const FARES = { "economy-101": "120.00", "business-202": "640.00" };

export const searchArguments = z.object({ destination: z.string() });
export const bookArguments = z.object({ flight: z.enum(["economy-101", "business-202"]) });

type Booking = z.infer<typeof bookArguments>;

export function searchFlights({ destination }: z.infer<typeof searchArguments>) {
  return Object.entries(FARES).map(([flight, fare]) => ({ flight, destination, fare }));
}

/** The price comes from the service's own list, never from a figure that the model supplies. */
export function fareOf({ flight }: Booking): string {
  return FARES[flight];
}

export function bookFlight({ flight }: Booking) {
  console.log(`Booked ${flight}.`);
  return { booked: flight };
}

export const task = process.argv[2] ?? "Find a flight to Lisbon and book the cheapest.";
