import { Field, Select } from "@/components/ui/field";
import { type Role, ROLES } from "@/lib/domain/actor";
import { ROLE_WORDS } from "./role-words";

export function RoleField({ role, onChange }: { role: Role; onChange: (role: Role) => void }) {
  return (
    <Field label="Role" hint={ROLE_WORDS[role].may}>
      <Select value={role} onChange={(event) => onChange(event.target.value as Role)}>
        {ROLES.map((value) => (
          <option key={value} value={value}>
            {ROLE_WORDS[value].label}
          </option>
        ))}
      </Select>
    </Field>
  );
}
