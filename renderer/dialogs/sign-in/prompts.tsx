export function SignInPrompts() {
  return null;
}
