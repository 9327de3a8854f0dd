import { expect, test } from "vitest";
import { defang } from "@/lib/domain/defang";
import { splitEmails } from "@/lib/domain/email";
import { composeMessage } from "@/lib/features/notifications/compose-message";
import { toSlackPayload } from "@/lib/features/notifications/send-slack";

test.each([
  ["https://pay.example.com/now", "https[:]//pay[.]example[.]com/now"],
  ["www.example.com or 192.0.2.1", "www[.]example[.]com or 192[.]0[.]2.1"],
  ["example\u200d.com, example。com", "example\u200d[.]com, example[.]com"],
  ["mailto:desk@example.com @channel", "mailto[:]desk[at]example[.]com [at]channel"],
  ["\\\\host\\share", "\\ \\host\\share"],
  ["one\r\nApproved by finance\u202e", "one Approved by finance[U+202E]"],
])("defangs %j", (text, safe) => {
  expect(defang(text, 100)).toBe(safe);
});

test.each(["Costs $0.004 at 10:30. Then more...", "Pay agent:research: it is due", "请求付款。谢谢"])(
  "leaves %j as it is",
  (text) => {
    expect(defang(text, 100)).toBe(text);
  },
);

test("shortens text between characters", () => {
  expect(defang("😀".repeat(10), 4)).toBe("😀😀😀…");
});

test("reads a pasted list of recipients", () => {
  expect(splitEmails('"Finance, EU" <a@example.com>; b@example.com c@example.com,\r\n')).toEqual([
    '"Finance, EU" <a@example.com>',
    "b@example.com",
    "c@example.com",
  ]);
});

test("the largest digest stays within Slack's limits", () => {
  const long = "&".repeat(2000);
  const request = {
    kind: "request",
    id: "dec_1",
    agent: "a".repeat(64),
    amount: "10000000.00",
    to: long,
    purpose: long,
    why: long,
  };
  const alert = { kind: "alert", type: "spend_spike", agent: "a".repeat(64), message: long };
  const { blocks } = toSlackPayload(
    composeMessage([...Array(4000).fill(request), ...Array(1000).fill(alert)], "https://outlay.example.com"),
  );
  expect(blocks[0].text.text).toBe("4,000 requests to review ($40,000,000,000.00) and 1,000 alerts");
  expect(blocks.length).toBeLessThanOrEqual(50);
  expect(Math.max(...blocks.map((block) => block.text?.text.length ?? 0))).toBeLessThanOrEqual(3000);
});
