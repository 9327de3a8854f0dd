import { Field, Input, Select, Textarea } from "@/components/ui/field";
import type { ChannelView } from "@/lib/contracts/notifications";
import type { Draft } from "./channel-draft";

export interface FieldsProps {
  saved: ChannelView | undefined;
  bind: (name: Exclude<keyof Draft, "events">) => {
    value: string;
    onChange: (event: { target: { value: string } }) => void;
  };
  errorOf: (field: string) => string | undefined;
}

export const DESTINATION_FIELDS = [
  "url",
  "to",
  "from",
  "smtp.host",
  "smtp.port",
  "smtp.username",
  "smtp.password",
];

const LITERAL = { autoComplete: "off", autoCapitalize: "none", spellCheck: false };

export function SlackFields({ saved, bind, errorOf }: FieldsProps) {
  return (
    <Field
      label="Webhook URL"
      error={errorOf("url")}
      hint={
        saved
          ? "Leave it blank to keep the saved one."
          : "From your Slack app’s Incoming Webhooks page. It is never shown again."
      }
    >
      <Input
        {...LITERAL}
        inputMode="url"
        placeholder={saved?.type === "slack" ? saved.urlHint : "https://hooks.slack.com/services/…"}
        {...bind("url")}
      />
    </Field>
  );
}

export function EmailFields({ saved, bind, errorOf }: FieldsProps) {
  const hasPassword = saved?.type === "email" && saved.smtp.username !== null;
  return (
    <>
      <Field
        label="Send to"
        hint="Separate addresses with commas, or put one on each line."
        error={errorOf("to")}
      >
        <Textarea {...LITERAL} rows={2} inputMode="email" {...bind("to")} />
      </Field>
      <Field label="Send from" error={errorOf("from")}>
        <Input {...LITERAL} inputMode="email" placeholder="outlay@example.com" {...bind("from")} />
      </Field>
      <div className="grid grid-cols-2 gap-4 sm:grid-cols-4">
        <Field label="SMTP server" className="col-span-2" error={errorOf("smtp.host")}>
          <Input {...LITERAL} placeholder="smtp.example.com" {...bind("host")} />
        </Field>
        <Field label="Port" error={errorOf("smtp.port")}>
          <Input
            {...LITERAL}
            inputMode="numeric"
            placeholder={bind("security").value === "tls" ? "465" : "587"}
            {...bind("port")}
          />
        </Field>
        <Field label="Security">
          <Select {...bind("security")}>
            <option value="">Automatic</option>
            <option value="starttls">STARTTLS</option>
            <option value="tls">TLS</option>
            <option value="none">None</option>
          </Select>
        </Field>
        <Field label="User name" optional className="col-span-2" error={errorOf("smtp.username")}>
          <Input {...LITERAL} {...bind("username")} />
        </Field>
        <Field
          label="Password"
          optional
          className="col-span-2"
          hint={hasPassword && "Leave it blank to keep the saved one."}
          error={errorOf("smtp.password")}
        >
          <Input type="password" autoComplete="new-password" {...bind("password")} />
        </Field>
      </div>
    </>
  );
}
