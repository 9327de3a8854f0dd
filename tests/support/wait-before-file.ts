import { waitOutMidnight } from "./clock";

await waitOutMidnight();
